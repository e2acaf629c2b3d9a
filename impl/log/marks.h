// The scheme without tombstones: an object dies when its bit is set beside each replica of its
// segment. Each batch of bits raises the segment's version, and the head then makes that the
// least version that recovery will accept.
#pragma once

#include <cstddef>

#include "impl/log/master.h"

namespace reclaimsim::log {

// Queues a mark for each copy of the object that recovery might find.
void queue_marks(Master& master, const Key& key, Location location);

// The segment has some.
void send_marks(Master& master, SegmentId id);
// Sends the queued marks of the `pick`th segment that has any. Returns false if none has.
bool send_marks_of_one_segment(Master& master, std::size_t pick);
void send_all_marks(Master& master);

}  // namespace reclaimsim::log
