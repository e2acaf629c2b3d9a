#pragma once

#include "properties/rocksdb/state/rig.h"

namespace reclaimsim::rocksdb_subject {

// The model's rows beside RocksDB's files. It reads no file, which would warm the caches.
View view_of(const Rig& rig);

}  // namespace reclaimsim::rocksdb_subject
