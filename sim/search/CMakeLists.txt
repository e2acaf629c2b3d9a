reclaimsim_part(reclaimsim::disk)

# libbacktrace comes with GCC, in a folder whose other headers clang must not see.
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libbacktrace.a
  OUTPUT_VARIABLE archive OUTPUT_STRIP_TRAILING_WHITESPACE)
cmake_path(GET archive PARENT_PATH folder)
find_file(BACKTRACE_HEADER backtrace.h HINTS ${folder}/include REQUIRED)
target_compile_definitions(sim_search PRIVATE RECLAIMSIM_BACKTRACE_HEADER="${BACKTRACE_HEADER}")
target_link_libraries(reclaimsim_sim PRIVATE -lbacktrace ${CMAKE_DL_LIBS})
