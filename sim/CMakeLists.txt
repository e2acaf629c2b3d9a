reclaimsim_library(reclaimsim_core FOLDERS sim/core LINKS reclaimsim::xxhash)
target_include_directories(reclaimsim_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)

find_package(nlohmann_json REQUIRED)

# Users link one archive. Each folder builds its own part of it, with reclaimsim_part().
add_library(reclaimsim_sim STATIC)
add_library(reclaimsim::sim ALIAS reclaimsim_sim)
target_link_libraries(reclaimsim_sim PUBLIC reclaimsim_core reclaimsim::disk PRIVATE fmt::fmt)

# libbacktrace comes with GCC, in a folder whose other headers clang must not see.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libbacktrace.a
  OUTPUT_VARIABLE archive OUTPUT_STRIP_TRAILING_WHITESPACE)
cmake_path(GET archive PARENT_PATH folder)
find_file(BACKTRACE_HEADER backtrace.h HINTS ${folder}/include REQUIRED)
target_link_libraries(reclaimsim_sim PRIVATE -lbacktrace ${CMAKE_DL_LIBS})

# reclaimsim_part(LIBRARY...): the current folder, as the target sim_FOLDER.
function(reclaimsim_part)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  reclaimsim_sources(sources sim/${folder})
  add_library(sim_${folder} OBJECT ${sources})
  reclaimsim_configure(sim_${folder})
  target_link_libraries(sim_${folder} PRIVATE reclaimsim_core fmt::fmt ${ARGN})
  target_sources(reclaimsim_sim PRIVATE $<TARGET_OBJECTS:sim_${folder}>)
endfunction()

reclaimsim_add_folders()
