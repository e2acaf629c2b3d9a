// All that a master knows, as one plain value. The other files are functions over it.
//
// A master stops at its first failure: from then on nothing reaches a backup, the coordinator or
// the observer. So the code between a request and its reply need not check each call.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "impl/log/backup.h"
#include "impl/log/coordinator.h"
#include "impl/log/observer.h"
#include "impl/log/options.h"
#include "impl/log/ranking.h"
#include "impl/log/segment.h"
#include "impl/log/segment_list.h"

namespace reclaimsim::log {

struct Location {
  SegmentId segment = {};
  std::size_t offset = 0;  // in memory
  friend bool operator==(const Location&, const Location&) = default;
};

// One pass of the on-disk cleaner.
struct Cleaning {
  enum class Phase { choose, relocate, replicate, commit, free };  // what its next step does

  Phase phase = Phase::choose;
  std::vector<SegmentId> victims = {};
  std::size_t victim_index = 0;
  std::size_t offset = 0;
  std::vector<SegmentId> survivors = {};
  std::map<Key, Location> moved_from = {};  // of live objects that are in a survivor too
  std::vector<std::pair<BackupId, SegmentId>> to_free = {};
};

struct TombstoneLog {
  std::vector<SegmentId> segments = {};  // the last takes new tombstones
  // The marker's pass, if one is under way:
  std::vector<SegmentId> victims = {};
  std::set<SegmentId> awaited = {};  // their queued marks must be sent before the victims go
};

struct Statistics {
  std::uint64_t log_bytes = 0;  // appended to the head or the tombstone log
  std::uint64_t backup_messages = 0;
  std::uint64_t backup_bytes = 0;  // in those messages
};

struct Master {
  Options options;
  std::string directory;
  Environment environment;
  Status status = {};
  Statistics statistics = {};

  CoordinatorRecord record = {};
  LogId log = {};
  std::uint32_t last_serial = 0;
  Version next_version = Version{1};
  SegmentId head = {};
  std::map<SegmentId, Segment> segments = {};
  std::map<Key, Location> index = {};
  std::map<SegmentId, std::set<Bit>> queued_marks = {};
  Cleaning cleaning = {};
  TombstoneLog tombstone_log = {};
  std::size_t demand_bytes = 0;  // what the head's backups keep outside the log

  // These follow from the segments. They are kept up so that no step has to read them all.
  SegmentList listed = {};  // all but the head and the survivors
  Ranking disk_ranking = {};
  Ranking memory_ranking = {};
  std::map<SegmentId, std::set<SegmentId>> tombstone_holders = {};  // by the dead object's segment

  Segment& add_segment(Segment::State state);
  // Adds the entry to the last of `side`, or to a new survivor if that is full.
  Location add_to_side(std::vector<SegmentId>& side, const Entry& entry);
  [[nodiscard]] Entry entry_at(Location location) const;

  // Makes a head or a survivor a closed segment of the log.
  void list_as_closed(Segment& segment);
  // Call when what cleaning would gain from the segment may have changed.
  void rank_again(SegmentId segment);
  // Takes the segment's marks out of the queue.
  std::set<Bit> take_marks(SegmentId segment);
  // Returns the backups that still have it.
  std::vector<BackupId> remove_segment(SegmentId segment);

  // The backup, if a message with this much in it gets there.
  std::optional<Backup> reach(BackupId backup, std::size_t bytes = 0);
  [[nodiscard]] bool reachable(BackupId backup) const;
  [[nodiscard]] bool enough_backups() const;

  // Stops the master unless `result` is good. Returns whether it is still running.
  bool check(const Status& result);
  void save(const CoordinatorRecord& changed);

  void probe(Probe situation) const;
  void tell(const Happening& happening) const;

  // Equal for two masters with equal options exactly when they will behave alike.
  [[nodiscard]] std::string state_bytes() const;
};

}  // namespace reclaimsim::log
