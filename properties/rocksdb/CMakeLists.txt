reclaimsim_library(rocksdb_model FOLDERS model/rocksdb)

reclaimsim_library(rocksdb_subject FOLDERS properties/rocksdb
  LINKS rocksdb_model reclaimsim::disk fmt::fmt)
