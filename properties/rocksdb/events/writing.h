// What all events that write have in common.
#pragma once

#include <string>

#include "properties/rocksdb/events/arguments.h"

namespace reclaimsim::rocksdb_subject {

// Why the writes would misuse RocksDB, or wait for a lock. Empty if they would not.
std::string objection_to(const Rig& rig, const Writes& writes,
                         const HeldTransaction* owner = nullptr);

// Before any attempt, as even a failed one may take effect.
void remember_keys(Rig& rig, const Writes& writes);

// As one batch.
Ending write(Rig& rig, const Writes& writes, bool sync);

}  // namespace reclaimsim::rocksdb_subject
