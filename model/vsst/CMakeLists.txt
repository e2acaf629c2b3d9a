reclaimsim_library(vsst_model FOLDERS model/vsst)
