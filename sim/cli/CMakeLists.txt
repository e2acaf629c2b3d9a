find_package(CLI11 REQUIRED)
reclaimsim_part(CLI11::CLI11)
# Alone, so that an edit of a command does not compile CLI11 again.
set_source_files_properties(parser.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

include(GNUInstallDirs)
file(RELATIVE_PATH findings ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/reclaimsim/findings)
target_compile_definitions(sim_cli PRIVATE RECLAIMSIM_FINDINGS_FROM_PROGRAM="${findings}")

if(RECLAIMSIM_PROGRAM)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/findings ${PROJECT_BINARY_DIR}/share/findings SYMBOLIC)
  configure_file(reclaimsim-slurm ${PROJECT_BINARY_DIR}/reclaimsim-slurm COPYONLY)
  install(PROGRAMS reclaimsim-slurm TYPE BIN)
endif()
