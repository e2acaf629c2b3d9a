reclaimsim_part(reclaimsim::disk)
target_compile_definitions(sim_schedule PRIVATE RECLAIMSIM_BACKTRACE_HEADER="${BACKTRACE_HEADER}")

# A place is named by the function that it is in. These keep that name in a user's program, whatever
# the optimiser inlines.
target_compile_options(reclaimsim_sim INTERFACE
  "$<$<NOT:$<BOOL:$<TARGET_PROPERTY:RECLAIMSIM_NO_PLACE_NAMES>>>:-g;-fno-optimize-sibling-calls>")
