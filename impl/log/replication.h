// Keeping each segment on enough backups.
//
// When any of these returns, the segment has all its holders, and each has every update. A backup
// that misses one stops being a holder, and another gets a whole copy. What it keeps is a stale
// replica, which recovery tells by its version: against the digest if it is closed, and against
// the coordinator's fence if it is open.
#pragma once

#include "impl/log/master.h"

namespace reclaimsim::log {

// Gives whole copies to backups until the segment has enough holders.
void replicate(Master& master, Segment& segment);
// The same after some have been dropped. A segment that may still grow gets a new version, which
// for one of the tombstone log the caller must then demand.
void replace_lost_holders(Master& master, Segment& segment);

// Sends the holders the bytes, bits or demands of `update`, with the segment's version and whether
// it is closed. The segment in memory has changed already.
void send_update(Master& master, Segment& segment, Replica update);
void close_segment(Master& master, Segment& segment);

void free_replica(Master& master, BackupId backup, SegmentId segment);

}  // namespace reclaimsim::log
