find_package(CLI11 REQUIRED)
reclaimsim_part(CLI11::CLI11)
# Alone, so that an edit of a command does not compile CLI11 again.
set_source_files_properties(parser.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(RECLAIMSIM_PROGRAM)
  configure_file(reclaimsim-slurm ${PROJECT_BINARY_DIR}/reclaimsim-slurm COPYONLY)
  install(PROGRAMS reclaimsim-slurm TYPE BIN)
endif()
