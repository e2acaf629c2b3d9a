// The installed RocksDB itself, driven through its public API. docs/rocksdb.md describes it.
#pragma once

#include "reclaimsim/subject.h"

namespace reclaimsim::rocksdb_subject {

Subject subject();

}  // namespace reclaimsim::rocksdb_subject
