find_package(nlohmann_json REQUIRED)
reclaimsim_test(rocksdb_tests FOLDERS tests/rocksdb
  LINKS rocksdb_subject reclaimsim::sim GTest::gmock nlohmann_json::nlohmann_json)

# The findings without the simulator. It links RocksDB and nothing of ours.
reclaimsim_sources(sources findings/rocksdb/programs)
add_executable(rocksdb_programs ${sources})
reclaimsim_configure(rocksdb_programs)
target_link_libraries(rocksdb_programs PRIVATE reclaimsim::rocksdb Threads::Threads)
add_dependencies(rocksdb_tests rocksdb_programs)
target_compile_definitions(rocksdb_tests PRIVATE ROCKSDB_PROGRAMS="$<TARGET_FILE:rocksdb_programs>")

if(TARGET reclaimsim AND NOT RECLAIMSIM_SANITIZE)
  set(findings ${PROJECT_SOURCE_DIR}/findings/rocksdb)
  add_test(NAME RocksFindings.TheDocsHaveWhatTheHeadsSay
    COMMAND ${findings}/write-tables $<TARGET_FILE:reclaimsim> --check)
  # A power loss; an error that ends in a crash; and a pass with a kill and another thread.
  add_test(NAME RocksExport.ProgramsAgreeWithReplays
    COMMAND ${findings}/check-exports $<TARGET_FILE:reclaimsim>
            ${findings}/torn-wal-fails-second-open.trace ${findings}/failed-commit-unregisters-twice.trace
            ${PROJECT_SOURCE_DIR}/scenarios/rocksdb/names-stay-text.trace)
  cmake_path(GET ROCKSDB_LIBRARY PARENT_PATH folder)
  set_tests_properties(RocksExport.ProgramsAgreeWithReplays PROPERTIES ENVIRONMENT
    "CXX=${CMAKE_CXX_COMPILER};CXXFLAGS=-I${ROCKSDB_INCLUDE_DIR};LDFLAGS=-L${folder} -Wl,-rpath,${folder}")
endif()
