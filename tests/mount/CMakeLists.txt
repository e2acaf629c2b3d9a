reclaimsim_test(mount_test FOLDERS tests/mount LINKS reclaimsim::disk GTest::gmock)
