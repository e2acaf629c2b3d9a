reclaimsim_library(log_model FOLDERS model/log)
reclaimsim_library(log_impl FOLDERS impl/log LINKS reclaimsim::rocksdb ${XXHASH_LIBRARY})
reclaimsim_library(log_subject FOLDERS properties/log
  LINKS log_model log_impl reclaimsim::sim fmt::fmt)
set_target_properties(log_impl log_subject PROPERTIES UNITY_BUILD_BATCH_SIZE 13)
