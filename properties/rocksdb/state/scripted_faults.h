// Faults, as the statements of an exported program.
#pragma once

#include "properties/rocksdb/target/script.h"

namespace reclaimsim::rocksdb_subject {

// Of `crash` or `fault`.
void script_fault_event(Script& script, const Event& event);

// Has the program check that the armed fault struck where it did here.
void script_last_strike(Script& script, const Disk& disk);

// Of a disk on which a fault has struck.
void script_restart(Script& script, const Disk& disk);

}  // namespace reclaimsim::rocksdb_subject
