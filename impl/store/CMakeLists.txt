reclaimsim_library(om_store FOLDERS impl/store LINKS reclaimsim::rocksdb fmt::fmt Boost::headers)
