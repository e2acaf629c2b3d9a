reclaimsim_test(vsst_tests FOLDERS tests/vsst LINKS vsst_subject reclaimsim::sim GTest::gmock)

if(TARGET reclaimsim)
  add_test(NAME Vsst.AdapterOnTheDisk
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/disk_adapter_test.py $<TARGET_FILE:reclaimsim>)
endif()
