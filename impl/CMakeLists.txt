reclaimsim_add_folders()
