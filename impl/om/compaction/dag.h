// The compaction DAG: which SST files of the active store RocksDB made from which. It is kept in
// compactionLogTable, outside the log since each server has its own files, with every compaction's
// inputs linked into a backup directory. It is only a short cut: whatever is missing from it, by
// pruning or by a crash, sends a diff the long way.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <vector>

#include "impl/om/tables/tables.h"
#include "impl/store/table_files.h"

namespace reclaimsim::om::impl {

struct Node;

using FileSet = std::set<store::FileNumber>;

// Stores the compactions that RocksDB has finished since the last call.
void record_compactions(Node& node);

// Forgets all but the newest `keep`, and returns how many went.
std::size_t prune_dag(Node& node, std::size_t keep);

// The backups are links to files that all else has given up, so no space comes free until they go.
// A walk starts at a snapshot, and ends at a later one that is not compacted, present or to come.
// This forgets what is older than every such start.
void prune_dag_behind_snapshots(Node& node);
void remove_stray_backups(Node& node);
std::string backup_path(store::FileNumber file);

// The files that hold every write between two checkpoints of the active store, given each one's
// files. They are among `newer`'s or among the backups. None if the DAG cannot tell.
std::optional<FileSet> files_written_between(const Node& node, Table table, const FileSet& older,
                                             const FileSet& newer, SnapshotId newer_snapshot);

}  // namespace reclaimsim::om::impl
