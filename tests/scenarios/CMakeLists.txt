if(TARGET built_subjects)
  reclaimsim_test(scenarios_test FOLDERS tests/scenarios
    LINKS built_subjects ${RAPIDCHECK_LIBRARY})
endif()
