// The service that expands deleted directories, a batch of one directory's children at a time. It
// frees no blocks: it hands files over to key reclamation.
//
// The children are always in the active store, even when a snapshot has taken over the directory's
// row. They go to the pending tables of whichever store holds that row. A file that the previous
// snapshot retains, in a directory that it retains too, stays where it is.
#pragma once

#include <cstdint>
#include <string_view>

#include "impl/om/reclaim/pass.h"

namespace reclaimsim::om::impl {

struct DirGc {
  enum class Phase : std::uint8_t { capture, scan, apply, publish };  // the next step
  Phase phase = Phase::capture;
  Pass pass = {};
  Expansion expansion = {};
};

Step step_dir_gc(Node& node, DirGc& gc, Submit submit);

}  // namespace reclaimsim::om::impl
