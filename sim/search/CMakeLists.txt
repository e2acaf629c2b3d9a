reclaimsim_part(reclaimsim::disk)
target_compile_definitions(sim_search PRIVATE RECLAIMSIM_BACKTRACE_HEADER="${BACKTRACE_HEADER}")
