// What the log tells whoever watches it. Nothing here changes its behaviour.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "impl/log/entry.h"
#include "impl/log/ids.h"

namespace reclaimsim::log {

// The rare situations that the code handles.
enum class Probe {
  tombstone_kept,
  tombstone_dropped,
  conjoined_kept_whole,
  conjoined_split_to_tombstone,
  conjoined_split_to_object,
  second_survivor,
  died_while_moving,
  append_commits_cleaning,
  mark_in_head,
  mark_after_compaction,
  delete_sends_queued_marks,
  queued_marks_outlive_segment,
  closed_segment_misses_update,
  head_fenced,
  compacted_segment_replicated,
  stray_replica_removed,
  backups_run_out,
  torn_replica,
  stale_head_refused,
  stale_bit_vector_refused,
  unclosed_segment_recovered,
  older_version_superseded,
  second_tombstone_segment,
  delete_during_tombstone_pass,
  tombstone_awaits_other_segment,
  awaited_segment_cleaned,
  tombstone_replica_replaced,
  tombstone_log_replayed,
  versions_fill_head,
  versions_copied_with_head,
  versions_recovered,
};

inline constexpr auto kProbeNames = std::to_array<std::string_view>({
    "tombstone-kept",
    "tombstone-dropped",
    "conjoined-kept-whole",
    "conjoined-split-to-tombstone",
    "conjoined-split-to-object",
    "second-survivor",
    "died-while-moving",
    "append-commits-cleaning",
    "mark-in-head",
    "mark-after-compaction",
    "delete-sends-queued-marks",
    "queued-marks-outlive-segment",
    "closed-segment-misses-update",
    "head-fenced",
    "compacted-segment-replicated",
    "stray-replica-removed",
    "backups-run-out",
    "torn-replica",
    "stale-head-refused",
    "stale-bit-vector-refused",
    "unclosed-segment-recovered",
    "older-version-superseded",
    "second-tombstone-segment",
    "delete-during-tombstone-pass",
    "tombstone-awaits-other-segment",
    "awaited-segment-cleaned",
    "tombstone-replica-replaced",
    "tombstone-log-replayed",
    "versions-fill-head",
    "versions-copied-with-head",
    "versions-recovered",
});
static_assert(kProbeNames.size() == number(Probe::versions_recovered) + 1);

// Something that happened to a segment. Each kind lists the other fields that it sets.
struct Happening {
  enum class Kind {
    opened,      // it is the new head
    appended,    // entry, offset: by a request
    relocated,   // entry, offset: by the cleaner
    restored,    // entry, offset: by recovery
    dropped,     // entry: cleaning keeps no copy; a conjoined entry is told of as its two halves
    compacted,   // in memory
    queued,      // entry, bit: the master chose this bit to record the object's death
    marked,      // bit, version: the bit is being sent to the replicas
    demanded,    // version: the head's backups are told to keep it, outside the log
    retired,     // the digest no longer lists it
    replicated,  // backup
    missed,      // backup: an update did not reach this replica
    freed,       // backup
    head_found,  // backup
    refused,     // backup, reason: recovery will not use this replica
    chosen,      // backup, version, wanted: recovery reads this replica
    routed,      // entry, partition: by recovery
  };
  Kind kind;
  SegmentId segment;
  const Entry* entry = nullptr;
  std::size_t offset = 0;
  Bit bit = {};
  BackupId backup = {};
  SegmentVersion version = {};
  SegmentVersion wanted = {};
  std::size_t partition = 0;
  std::string_view reason = {};  // a literal
};

class Observer {
 public:
  virtual ~Observer() = default;
  virtual void probe(Probe probe) = 0;
  virtual void saw(const Happening& happening) = 0;
};

}  // namespace reclaimsim::log
