// Where an ingested table goes. It is newer than everything, so it must stay above any data within
// its bounds. Above that, it takes the lowest level where it fits between tables, or where the
// tables in its way may be split around it. Level 0 always has room, and is never split.
#pragma once

#include "impl/vsst/compaction/picker.h"
#include "impl/vsst/tables/table_store.h"

namespace reclaimsim::vsst {

struct Placement {
  std::size_t level = 0;
  bool split = false;
};

// `running` is the compaction under way, if there is one.
Status find_placement(TableStore& store, const Levels& levels, const Table& ingested,
                      const CompactionPlan* running, Placement& placement);

}  // namespace reclaimsim::vsst
