reclaimsim_part()
