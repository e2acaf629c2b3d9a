// Chooses what to compact. A level over its share comes first, and gives up a table on a mostly
// dead backing file if it has one. With every level in shape, such a table is rewritten where it
// lies: nothing else might ever touch it, and it would hold its whole file for good.
#pragma once

#include <optional>

#include "impl/vsst/base/options.h"
#include "impl/vsst/tables/table.h"

namespace reclaimsim::vsst {

struct CompactionPlan {
  Levels inputs;
  std::size_t output_level = 0;
  Span span = {};     // of all the inputs, and so of all the outputs
  bool move = false;  // the one input goes down a level unread
};

std::optional<CompactionPlan> pick_compaction(const Levels& levels, const Options& options);

// Rewrites the tables of `level` that overlap `span` into the next level, or in place in the last.
std::optional<CompactionPlan> plan_compaction(const Levels& levels, std::size_t level,
                                              const Span& span);

}  // namespace reclaimsim::vsst
