// Bit vectors, with the marks taken out of a delete's path. A delete queues its marks and appends a
// tombstone to a log of its own, which the marker later cleans by sending the marks in batches.
//
// A tombstone names the key, so it also hides the older versions whose marks are still queued. The
// digest lists the log's segments. One that loses a replica gets a new version, as after a mark.
#pragma once

#include <cstddef>

#include "impl/log/master.h"

namespace reclaimsim::log {

void log_tombstone(Master& master, const Entry& tombstone);

// A pass takes all segments of the tombstone log, sends the marks that were queued by then, one
// segment's in a step, and drops them. Returns false if that log is empty.
bool step_tombstone_pass(Master& master, std::size_t pick);

}  // namespace reclaimsim::log
