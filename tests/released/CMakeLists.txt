foreach(subject om vsst log)
  if(NOT TARGET ${subject}_impl)
    continue()
  endif()
  add_test(NAME Released.TracesAndReports.${subject}
    COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/files_test.py $<TARGET_FILE:reclaimsim> ${subject})
  list(APPEND folders tests/released/${subject})
  list(APPEND libraries ${subject}_impl)
endforeach()
if(folders)
  reclaimsim_test(released_test FOLDERS ${folders} LINKS ${libraries})
endif()

# An unchanged project cannot link a sanitized library.
if(NOT RECLAIMSIM_SANITIZE)
  add_test(NAME Released.Example COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/example_test.sh
    ${PROJECT_BINARY_DIR} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-G${CMAKE_GENERATOR}")
  file(STRINGS ${ROCKSDB_INCLUDE_DIR}/rocksdb/version.h numbers
    REGEX "^#define ROCKSDB_(MAJOR|MINOR|PATCH) ")
  list(TRANSFORM numbers REPLACE ".* " "")
  list(JOIN numbers . rocksdb_release)
  # The findings name crashes as they look without a sanitizer.
  foreach(subject IN LISTS RECLAIMSIM_SUBJECTS)
    add_test(NAME Released.Second.${subject} COMMAND python3 -B
      ${CMAKE_CURRENT_SOURCE_DIR}/second_test.py $<TARGET_FILE:reclaimsim> ${subject}
      ${rocksdb_release})
  endforeach()
endif()
