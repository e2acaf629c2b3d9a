find_package(Threads REQUIRED)
find_package(fmt REQUIRED)

include(${CMAKE_CURRENT_LIST_DIR}/system_libraries.cmake)
if(RECLAIMSIM_MISSING)
  message(FATAL_ERROR "reclaimsim needs: apt-get install ${RECLAIMSIM_MISSING}")
endif()

if(RECLAIMSIM_PROGRAM)
  find_package(Protobuf REQUIRED)
  if(POLICY CMP0167)
    cmake_policy(SET CMP0167 NEW)  # Boost's own package, since CMake's module is going
  endif()
  find_package(Boost REQUIRED)
endif()
