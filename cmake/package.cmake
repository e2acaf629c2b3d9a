# `cmake --install` and `cpack`. A project that fetches ours installs nothing of it.
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The same names as in the build tree: reclaimsim::sim and so on.
foreach(name core disk sim)
  set_target_properties(reclaimsim_${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS reclaimsim_${name} EXPORT reclaimsim-targets)
endforeach()
install(DIRECTORY sim/include/ TYPE INCLUDE)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/reclaimsim)
install(EXPORT reclaimsim-targets NAMESPACE reclaimsim:: DESTINATION ${package_directory})
write_basic_package_version_file(reclaimsim-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/reclaimsim-config.cmake cmake/system_libraries.cmake
  ${PROJECT_BINARY_DIR}/reclaimsim-config-version.cmake DESTINATION ${package_directory})

if(RECLAIMSIM_PROGRAM)
  install(TARGETS reclaimsim)
  install(DIRECTORY findings DESTINATION ${CMAKE_INSTALL_DATADIR}/reclaimsim
    FILES_MATCHING PATTERN *.trace PATTERN programs EXCLUDE)
endif()
install(FILES README.md CONTRIBUTING.md TYPE DOC OPTIONAL)
install(DIRECTORY docs examples TYPE DOC USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
# Where earlier packages had it.
install(DIRECTORY examples/store/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/example)

set(CPACK_GENERATOR DEB)
# The scheduler names places by the program's symbols.
set(CPACK_STRIP_FILES OFF)
set(CPACK_PACKAGE_CONTACT "The reclaimsim project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "deterministic simulation and model checking for storage code")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "The reclaimsim program, and the headers, libraries and CMake package\nfor testing your own RocksDB code on a simulated disk.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# dpkg-shlibdeps finds what the program needs; linking to our static libraries needs these too.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "librocksdb-dev, libfmt-dev, libxxhash-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "cmake, g++")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgtest-dev, rocksdb-tools")
include(CPack)

# Relative to the file itself, so that the package works wherever it is unpacked.
file(RELATIVE_PATH PREFIX_FROM_PKGCONFIG /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
get_target_property(rocksdb_links reclaimsim::rocksdb INTERFACE_LINK_LIBRARIES)
get_target_property(disk_options reclaimsim_disk INTERFACE_LINK_OPTIONS)
list(FILTER rocksdb_links INCLUDE REGEX "^/")
list(TRANSFORM disk_options REPLACE "^LINKER:" "-Wl,")
get_target_property(rocksdb_library reclaimsim::rocksdb IMPORTED_LOCATION)
if(NOT rocksdb_library)
  set(rocksdb_library -lrocksdb)
endif()
string(JOIN " " PKGCONFIG_LIBRARIES ${disk_options} ${rocksdb_library} ${rocksdb_links})
configure_file(cmake/reclaimsim.pc.in reclaimsim.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/reclaimsim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
