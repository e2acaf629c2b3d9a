// The head of the log. Its digest says which segments make up the log, so opening a new head is
// the one atomic step in which the cleaner's survivors join and its victims leave.
#pragma once

#include <span>

#include "impl/log/master.h"

namespace reclaimsim::log {

// The entries survive a crash together or not at all. Returns the place of the first.
Location append(Master& master, std::span<const Entry> entries);

void roll_head(Master& master);

// Makes the segment's present version the least that recovery will accept. Its holders have it.
void demand_version(Master& master, SegmentId id);

// For a segment that the head's digest does not list.
void retire_and_free(Master& master, SegmentId id);

}  // namespace reclaimsim::log
