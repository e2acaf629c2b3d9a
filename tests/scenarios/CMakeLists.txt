if(TARGET built_subjects)
  reclaimsim_test(scenarios_test FOLDERS tests/scenarios
    LINKS built_subjects ${RAPIDCHECK_LIBRARY})
endif()

if(TARGET reclaimsim AND TARGET built_subjects)
  add_test(NAME Findings.AllAreListedWithAnEffect
    COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/listed_test.py $<TARGET_FILE:reclaimsim>)
endif()
