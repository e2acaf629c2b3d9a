// Each service's own state. A step gets that and the node, and never another service's.
#pragma once

#include "impl/om/compaction/compactor.h"
#include "impl/om/expiry/expiry.h"
#include "impl/om/reclaim/dir_gc.h"
#include "impl/om/reclaim/key_gc.h"
#include "impl/om/snapshots/snapshot_gc.h"

namespace reclaimsim::om::impl {

struct Services {
  KeyGc key_gc;
  KeyGc deep_clean;
  DirGc dir_gc;
  SnapshotGc snapshot_gc;
  Compactor compactor;
  std::vector<Session> expired_writers;
  std::vector<Upload> expired_uploads;

  Step step(Node& node, Service service);
  [[nodiscard]] bool is_midway(Service service) const;
};

}  // namespace reclaimsim::om::impl
