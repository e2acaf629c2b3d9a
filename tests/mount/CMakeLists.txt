reclaimsim_test(mount_test FOLDERS tests/mount LINKS reclaimsim::sim GTest::gmock)
