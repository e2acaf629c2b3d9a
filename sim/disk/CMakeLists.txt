reclaimsim_library(reclaimsim_disk FOLDERS sim/disk sim/swarm
  LINKS reclaimsim_core reclaimsim::rocksdb Threads::Threads ${CMAKE_DL_LIBS})
add_library(reclaimsim::disk ALIAS reclaimsim_disk)
