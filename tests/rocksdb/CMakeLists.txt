reclaimsim_test(rocksdb_tests FOLDERS tests/rocksdb LINKS rocksdb_subject reclaimsim::sim GTest::gmock)

# The findings without the simulator. It links RocksDB and nothing of ours.
reclaimsim_sources(sources findings/rocksdb/programs)
add_executable(rocksdb_programs ${sources})
reclaimsim_configure(rocksdb_programs)
target_link_libraries(rocksdb_programs PRIVATE reclaimsim::rocksdb Threads::Threads)
add_dependencies(rocksdb_tests rocksdb_programs)
target_compile_definitions(rocksdb_tests PRIVATE ROCKSDB_PROGRAMS="$<TARGET_FILE:rocksdb_programs>")
