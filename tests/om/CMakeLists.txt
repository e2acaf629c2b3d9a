reclaimsim_test(om_test FOLDERS tests/om
  LINKS om_subject reclaimsim::sim GTest::gmock ${RAPIDCHECK_LIBRARY})
