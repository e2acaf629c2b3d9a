add_test(NAME Ci.LayersCanFail COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/layers_test.py)
