reclaimsim_library(rocksdb_subject FOLDERS properties/rocksdb
  LINKS rocksdb_model reclaimsim::sim fmt::fmt)

# The support of exported programs, each file as a string constant.
file(GLOB support CONFIGURE_DEPENDS program/support/*.inc)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${support})
set(constants "")
foreach(path ${support})
  cmake_path(GET path STEM name)
  file(READ ${path} text)
  string(APPEND constants "constexpr const char* k_${name} = R\"support(${text})support\";\n")
endforeach()
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/properties/rocksdb/program/support.inc
  CONTENT "@constants@" @ONLY)
