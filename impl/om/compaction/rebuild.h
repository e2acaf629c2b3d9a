// The work of compaction's steps on files and tables. compactor.cc orders them.
#pragma once

#include <string>

#include "impl/om/compaction/job.h"
#include "impl/om/state/node.h"

namespace reclaimsim::om::impl {

// Where the new copy is built.
std::string work_path();

// Drops a checkpoint's files that hold only other buckets' keys.
void filter_sst_files(Node& node, SnapshotId snapshot);

// The first snapshot of a chain starts from itself, and sheds the other buckets.
void trim_to_bucket(Node& node, const Compactor& job);

void write_deltas(Node& node, Compactor& job);
void ingest_deltas(Node& node, Compactor& job);

// Everything but the object tables comes from the snapshot itself, not from its predecessor.
void replace_other_tables(Node& node, const Compactor& job);

void clear_work_directory(Node& node);

}  // namespace reclaimsim::om::impl
