reclaimsim_test(vsst_tests FOLDERS tests/vsst LINKS vsst_subject reclaimsim::sim GTest::gmock)
