reclaimsim_library(reclaimsim_disk FOLDERS sim/disk sim/swarm sim/threads
  LINKS reclaimsim_core reclaimsim::rocksdb Threads::Threads ${CMAKE_DL_LIBS})
add_library(reclaimsim::disk ALIAS reclaimsim_disk)
# A static RocksDB's own definition would win over the hook on its sync points.
target_link_options(reclaimsim_disk INTERFACE
  LINKER:--wrap=_ZN7rocksdb9SyncPoint7ProcessERKNS_5SliceEPv)
