// The checks of a run with several clients that look at the whole database.
#pragma once

#include <string>
#include <vector>

#include "properties/rocksdb/clients/sights.h"

namespace reclaimsim::rocksdb_subject {

// Scans them as that one call. With no snapshot, no write may be under way.
std::vector<Seen> read_families(SharedRig& rig, kit::CallId call, const Reader& reader,
                                const std::vector<FamilyRef>& families,
                                const rocksdb::Snapshot* snapshot);

// All the rest are for the thread `main`, while the clients are idle.

void check_all_reads(SharedRig& rig);
void check_options_stay(SharedRig& rig);

// Needs RocksDB's jobs to have ended, and no reader to be left.
void check_shared_files(SharedRig& rig);

// Closes and opens, after a fault or with none, and compares what is there.
void reopen_and_check(SharedRig& rig);

}  // namespace reclaimsim::rocksdb_subject
