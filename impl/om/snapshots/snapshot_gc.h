// The service that removes deleted snapshots. It moves a snapshot's pending rows, unfiltered, to
// its successor or to the active store, and then purges it.
#pragma once

#include <cstdint>
#include <string_view>

#include "impl/om/state/node.h"
#include "impl/om/tables/cursor.h"

namespace reclaimsim::om::impl {

struct SnapshotGc {
  enum class Phase : std::uint8_t { lock, read, move, purge };  // the next step
  Phase phase = Phase::lock;
  SnapshotId snapshot = {};
  Cursor cursor = {};
  store::Batch rows = {};
};

Step step_snapshot_gc(Node& node, SnapshotGc& gc, Submit submit);

}  // namespace reclaimsim::om::impl
