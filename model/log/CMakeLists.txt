reclaimsim_library(log_model FOLDERS model/log)
