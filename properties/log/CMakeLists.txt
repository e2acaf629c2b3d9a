reclaimsim_library(log_subject FOLDERS properties/log
  LINKS log_model log_impl reclaimsim::sim fmt::fmt)
set_target_properties(log_subject PROPERTIES UNITY_BUILD_BATCH_SIZE 13)
