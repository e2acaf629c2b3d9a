// Snapshot diff. Changed rows are paired by object id: only in the old snapshot is a delete, only
// in the new a create, another row a rename, and other blocks or another tag a modification, as is
// any change to the row of a directory that has not moved. What was inside a deleted directory is
// left out.
#pragma once

#include "impl/om/base/listings.h"
#include "impl/om/keys/buckets.h"

namespace reclaimsim::om::impl {

struct Node;

// Both are flushed snapshots of `bucket`, and `to` must not be the older.
Page<Difference> diff_snapshots(Node& node, const Bucket& bucket, SnapshotId from, SnapshotId to);

}  // namespace reclaimsim::om::impl
