reclaimsim_test(rocksdb_tests FOLDERS tests/rocksdb LINKS rocksdb_subject reclaimsim::sim)

# The findings without the simulator. It links RocksDB and nothing of ours.
reclaimsim_sources(sources findings/rocksdb/programs)
add_executable(rocksdb_programs ${sources})
reclaimsim_configure(rocksdb_programs)
target_link_libraries(rocksdb_programs PRIVATE reclaimsim::rocksdb Threads::Threads)
add_dependencies(tests rocksdb_programs)
add_test(NAME RocksPrograms.DoWhatTheFindingsSay COMMAND rocksdb_programs)
