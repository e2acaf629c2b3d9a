find_package(yaml-cpp REQUIRED)
find_library(MD_LIBRARY md REQUIRED)

reclaimsim_proto(om_records impl/om/tables/records.proto)
reclaimsim_library(om_impl FOLDERS impl/om LINKS om_records om_store yaml-cpp ${MD_LIBRARY})
