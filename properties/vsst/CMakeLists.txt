reclaimsim_library(vsst_subject FOLDERS properties/vsst
  LINKS vsst_model vsst_impl reclaimsim::sim fmt::fmt nlohmann_json::nlohmann_json)
