// A segment in the master's memory, with a running count of what in it is still of use.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "impl/log/entry.h"
#include "impl/log/ids.h"
#include "impl/log/replica.h"

namespace reclaimsim::log {

struct Segment {
  enum class State {
    head,
    closed,
    victim,      // being cleaned, and still in the digest
    survivor,    // written by the cleaner, and not yet in the digest
    tombstones,  // of the tombstone log: in the digest, and left alone by both cleaners
  };

  SegmentId id = {};
  State state = State::head;
  Replica content = {};                // what a new replica would be given
  std::vector<BackupId> holders = {};  // the backups that have every update
  std::size_t written_bytes = 0;       // what it takes on a backup; compaction leaves this alone

  std::size_t live_objects = 0;
  std::size_t live_object_bytes = 0;
  std::map<SegmentId, std::size_t> tombstone_bytes = {};  // by the dead object's segment

  // Adds a live entry in memory, and returns its offset.
  std::size_t add(const Entry& entry);
  void count_as_dead(const Entry& object);

  [[nodiscard]] Entry entry_at(std::size_t offset) const {
    return decode_entry(content.bytes, offset);
  }
  [[nodiscard]] bool held_by(BackupId backup) const {
    return std::ranges::find(holders, backup) != holders.end();
  }
  [[nodiscard]] bool compacted() const { return content.bytes.size() < written_bytes; }
};

}  // namespace reclaimsim::log
