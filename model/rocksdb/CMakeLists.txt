reclaimsim_library(rocksdb_model FOLDERS model/rocksdb)
