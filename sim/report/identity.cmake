# Run at every build, with ROOT, VERSION and OUTPUT. Leaves the file alone if nothing has changed.
# A copy of the sources inside another project's repository must not take that one's commit.
cmake_minimum_required(VERSION 3.25)
set(commit "")
set(modified false)
if(EXISTS ${ROOT}/.git)
  set(git git -c safe.directory=${ROOT} --no-optional-locks -C ${ROOT})
  execute_process(COMMAND ${git} rev-parse --short=12 HEAD
    OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  execute_process(COMMAND ${git} status --porcelain OUTPUT_VARIABLE changes ERROR_QUIET)
  # Of the files that git does not track, only sources can be in the build.
  if(changes MATCHES "(^|\n)[^?]" OR changes MATCHES "\\.(cc|h)\n|\\?\\? (model|impl|sim|properties)/")
    set(modified true)
  endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT "\"@VERSION@\", \"@commit@\", @modified@\n" @ONLY)
