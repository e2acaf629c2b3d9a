// The snapshots' databases: where each one is, and a bounded cache of those that are open.
#pragma once

#include <string>

#include "impl/om/state/node.h"

namespace reclaimsim::om::impl {

std::string snapshot_path(const Node& node, SnapshotId id);
void load_local_data(Node& node, SnapshotId id);
void save_local_data(Node& node, SnapshotId id, const LocalData& data);
void mark_for_compaction(Node& node, SnapshotId id);

// The result stays open until trim_snapshot_cache(), so one step can use more than the cache holds.
store::Database& open_snapshot(Node& node, SnapshotId id,
                               store::Access access = store::Access::read);
// A store as it is on disk.
Rows stored_rows(Node& node, StoreId store);
void trim_snapshot_cache(Node& node);
bool has_readers(const Node& node, SnapshotId id);

void create_snapshot_files(Node& node, SnapshotId id);
void remove_snapshot_files(Node& node, SnapshotId id);
// Removes whatever a crash left in the snapshot directories. Nothing may be waiting for a flush.
void remove_stray_snapshot_files(Node& node);

}  // namespace reclaimsim::om::impl
