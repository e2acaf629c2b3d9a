// Key reclamation: `key-gc` over the active store, and `deep-clean` over one snapshot at a time.
//
// Freeing blocks cannot be undone, so the chain is checked just before it. It is checked again when
// the purge is applied, because by then a new snapshot may have taken the rows over. Such rows keep
// blocks that are already gone, which is harmless: that snapshot cannot see them, and its own deep
// clean frees them again.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/base/environment.h"
#include "impl/om/reclaim/pass.h"

namespace reclaimsim::om::impl {

// A pending row from which something may go.
struct ReclaimableRow {
  store::Change change;  // its deletion, or its rewrite with the versions that stay
  std::vector<BlockGroup> groups = {};
  Refund refund = {};
};

struct KeyGc {
  // The next step. After `apply` it submits what did not fit, or filters the next batch.
  enum class Phase : std::uint8_t { capture, list, filter, validate, free, submit, apply, publish };
  Phase phase = Phase::capture;
  Pass pass = {};
  std::vector<ReclaimableRow> reclaimable = {};
};

Step step_key_gc(Node& node, KeyGc& gc, Service service, Submit submit);

}  // namespace reclaimsim::om::impl
