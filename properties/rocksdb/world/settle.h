#pragma once

#include "properties/rocksdb/state/rig.h"

namespace reclaimsim::rocksdb_subject {

// Reads every copy once more and lets go of it; then deletes everything, and looks for leaks.
void settle_rig(Rig& rig);

}  // namespace reclaimsim::rocksdb_subject
