reclaimsim_library(rocksdb_subject FOLDERS properties/rocksdb
  LINKS rocksdb_model reclaimsim::sim fmt::fmt)
