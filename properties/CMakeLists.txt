# Each subject's folder builds the library NAME_subject.
find_package(nlohmann_json REQUIRED)
reclaimsim_add_folders()

# Links all of them, for whatever includes "properties/built_subjects.h".
add_library(built_subjects INTERFACE)
foreach(name ${RECLAIMSIM_SUBJECTS})
  if(TARGET ${name}_subject)
    target_link_libraries(built_subjects INTERFACE ${name}_subject)
    string(APPEND SUBJECT_INCLUDES "#include \"properties/${name}/subject.h\"\n")
    # RocksDB itself has the namespace that its subject would take.
    string(REGEX REPLACE "^rocksdb$" "rocksdb_subject" namespace ${name})
    string(APPEND SUBJECT_CALLS "${namespace}::subject(), ")
  else()
    message(WARNING "RECLAIMSIM_SUBJECTS names ${name}, but properties/${name} builds no subject")
  endif()
endforeach()
target_link_libraries(built_subjects INTERFACE reclaimsim::sim)
configure_file(built_subjects.h.in ${PROJECT_BINARY_DIR}/generated/properties/built_subjects.h)

add_executable(reclaimsim main.cc allocator.cc)
reclaimsim_configure(reclaimsim)
set_target_properties(reclaimsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(reclaimsim PRIVATE built_subjects)
# Opening a RocksDB database is mostly allocation, and glibc's malloc makes a run a fifth slower.
find_library(MIMALLOC_LIBRARY mimalloc)
if(MIMALLOC_LIBRARY AND NOT RECLAIMSIM_SANITIZE)
  target_link_libraries(reclaimsim PRIVATE ${MIMALLOC_LIBRARY})
  target_compile_definitions(reclaimsim PRIVATE RECLAIMSIM_MIMALLOC)
endif()
