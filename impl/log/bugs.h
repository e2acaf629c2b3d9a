// The planted bugs. Each is off by default and read at one site.
#pragma once

#include <array>
#include <string_view>

namespace reclaimsim::log {

enum class Bug {
  none,
  tombstone_dropped_early,
  conjoined_tombstone_not_split,
  two_field_tombstone,
  stale_bit_vector_accepted,
  bit_index_from_memory_offset,
  moved_object_marked_once,
  stale_head_accepted,
  tombstone_log_forgets_older_versions,
  stale_tombstone_segment_accepted,
  head_copy_lacks_versions,
  repair_skips_the_head,
};

struct BugDescription {
  Bug bug;
  std::string_view name;
  std::string_view summary;
  std::string_view origin;
};

inline constexpr std::string_view kBrokenRule = "breaks a rule of RAMCloud's tombstone proposals";
inline constexpr std::string_view kHole = "a hole in RAMCloud's tombstone proposals";

inline constexpr auto kBugs = std::to_array<BugDescription>({
    {Bug::tombstone_dropped_early, "tombstone-dropped-early",
     "cleaning drops a tombstone while the dead object's segment exists", kBrokenRule},
    {Bug::conjoined_tombstone_not_split, "conjoined-tombstone-not-split",
     "cleaning a dead conjoined object loses its tombstone, which is still needed", kBrokenRule},
    {Bug::two_field_tombstone, "two-field-tombstone",
     "tombstones lack table and key hash, so recovery cannot route them", kBrokenRule},
    {Bug::stale_bit_vector_accepted, "stale-bit-vector-accepted",
     "recovery uses a replica older than the digest's version", kBrokenRule},
    {Bug::bit_index_from_memory_offset, "bit-index-from-memory-offset",
     "after in-memory cleaning the wrong liveness bit is flipped", kBrokenRule},
    {Bug::moved_object_marked_once, "moved-object-marked-once",
     "an object that the cleaner is moving is marked dead only in its new segment", kHole},
    {Bug::stale_head_accepted, "stale-head-accepted",
     "recovery takes the best head it can reach, though that replica missed updates", kHole},
    {Bug::tombstone_log_forgets_older_versions, "tombstone-log-forgets-older-versions",
     "a tombstone goes once its own object is marked, though an older version is not", kBrokenRule},
    {Bug::stale_tombstone_segment_accepted, "stale-tombstone-segment-accepted",
     "a tombstone segment keeps its version when it loses a replica, so recovery reads that one",
     kHole},
    {Bug::head_copy_lacks_versions, "head-copy-lacks-versions",
     "a new replica of the head gets the log, but not the versions kept outside it", kHole},
    {Bug::repair_skips_the_head, "repair-skips-the-head",
     "repair leaves the head short of replicas until the next write",
     "breaks RAMCloud's rule of replication"},
});

}  // namespace reclaimsim::log
