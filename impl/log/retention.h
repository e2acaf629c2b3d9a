// What cleaning must keep, in memory and on disk alike: an object while the index points at it, and
// a tombstone while the dead object's segment is in the log.
#pragma once

#include <cstddef>
#include <optional>

#include "impl/log/master.h"

namespace reclaimsim::log {

// What is left of the entry at `location`, without a bit field.
std::optional<Entry> retained_part(const Master& master, const Entry& entry, Location location);

// The size of all that is left of a closed segment, without reading it.
std::size_t retained_bytes(const Master& master, const Segment& segment);

// Works out `gain` for each segment of one of the master's rankings that has changed.
void update_ranking(const Master& master, Ranking& ranking,
                    std::size_t (*gain)(const Master&, const Segment&));

}  // namespace reclaimsim::log
