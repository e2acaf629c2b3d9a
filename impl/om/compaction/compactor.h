// Snapshot compaction. Oldest first, each snapshot is rebuilt as a checkpoint of its compacted
// predecessor plus one file of differences for each table, so that a row is stored once however
// many snapshots show it. The new copy is built aside; replacing the snapshot's YAML commits it.
#pragma once

#include "impl/om/compaction/job.h"
#include "impl/om/state/node.h"

namespace reclaimsim::om::impl {

Step step_compaction(Node& node, Compactor& job);

}  // namespace reclaimsim::om::impl
