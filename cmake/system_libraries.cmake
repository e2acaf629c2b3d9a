# The libraries that ours link to. Read by our own build, and installed for find_package(reclaimsim).
# Found by hand: RocksDB's own CMake package wants the headers of six libraries that we never call,
# and xxHash has none. Lists in RECLAIMSIM_MISSING the Debian packages of those not found.

option(RECLAIMSIM_STATIC_ROCKSDB "Link librocksdb.a, and not the shared library" OFF)
set(RECLAIMSIM_ROCKSDB_TARGET "" CACHE STRING "Your project's own RocksDB target, to use instead")

function(reclaimsim_import target header library package)
  string(TOUPPER ${library} prefix)
  find_path(${prefix}_INCLUDE_DIR ${header})
  find_library(${prefix}_LIBRARY ${library})
  if(NOT ${prefix}_INCLUDE_DIR OR NOT ${prefix}_LIBRARY)
    set(RECLAIMSIM_MISSING ${RECLAIMSIM_MISSING} ${package} PARENT_SCOPE)
  elseif(NOT TARGET ${target})
    add_library(${target} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(${target} PROPERTIES
      IMPORTED_LOCATION ${${prefix}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${${prefix}_INCLUDE_DIR})
  endif()
endfunction()

function(reclaimsim_import_rocksdb)
  if(RECLAIMSIM_STATIC_ROCKSDB)
    find_library(ROCKSDB_ARCHIVE librocksdb.a REQUIRED)
    set(ROCKSDB_LIBRARY ${ROCKSDB_ARCHIVE})
  endif()
  reclaimsim_import(reclaimsim::rocksdb rocksdb/db.h rocksdb librocksdb-dev)
  set(RECLAIMSIM_MISSING ${RECLAIMSIM_MISSING} PARENT_SCOPE)
  if(NOT TARGET reclaimsim::rocksdb OR NOT ROCKSDB_LIBRARY MATCHES "\\.a$")
    return()
  endif()
  # An archive does not say what it was built with, so it gets each of these that is installed.
  set(links Threads::Threads ${CMAKE_DL_LIBS})
  foreach(name snappy lz4 zstd bz2 z gflags uring numa tbb)
    find_library(RECLAIMSIM_${name}_LIBRARY ${name})
    if(RECLAIMSIM_${name}_LIBRARY)
      list(APPEND links ${RECLAIMSIM_${name}_LIBRARY})
    endif()
  endforeach()
  set_target_properties(reclaimsim::rocksdb PROPERTIES INTERFACE_LINK_LIBRARIES "${links}")
endfunction()

set(RECLAIMSIM_MISSING "")
if(NOT RECLAIMSIM_ROCKSDB_TARGET)
  reclaimsim_import_rocksdb()
elseif(NOT TARGET reclaimsim::rocksdb)
  add_library(reclaimsim::rocksdb INTERFACE IMPORTED GLOBAL)
  target_link_libraries(reclaimsim::rocksdb INTERFACE ${RECLAIMSIM_ROCKSDB_TARGET})
endif()
reclaimsim_import(reclaimsim::xxhash xxhash.h xxhash libxxhash-dev)
list(JOIN RECLAIMSIM_MISSING " " RECLAIMSIM_MISSING)
