// What can be read from a running master and its backups' files.
#pragma once

#include <cstdint>
#include <map>

#include "impl/log/cluster.h"
#include "model/log/store.h"
#include "properties/log/target/values.h"

namespace reclaimsim::log {

model::Objects served_objects(const Cluster& cluster);
std::uint64_t count_replicas(rocksdb::Env& env, const Master& master);
// Those of one log that can be read.
std::map<SegmentId, Replica> replicas_on(const Backup& backup, LogId log);
// Anything but replicas.
std::uint64_t count_held(const Master& master, target::Counted what);
target::Hints hints_of(const Master& master);

}  // namespace reclaimsim::log
