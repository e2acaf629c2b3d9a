#pragma once

#include "properties/rocksdb/target/script.h"

namespace reclaimsim::rocksdb_subject {

// The options that are now in force, as far as they are not RocksDB's defaults.
void script_options(Script& script, const Config& config, Disk& disk);

}  // namespace reclaimsim::rocksdb_subject
