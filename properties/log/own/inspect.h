// What can be read from a running master and its backups' files.
#pragma once

#include <cstdint>

#include "impl/log/cluster.h"
#include "model/log/store.h"
#include "properties/log/target/values.h"

namespace reclaimsim::log {

model::Objects served_objects(const Cluster& cluster);
std::uint64_t count_replicas(rocksdb::Env& env, const Master& master);
// Anything but replicas.
std::uint64_t count_held(const Master& master, target::Counted what);
target::Hints hints_of(const Master& master);

}  // namespace reclaimsim::log
