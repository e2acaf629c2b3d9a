#include "impl/log/recovery.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "impl/log/head.h"
#include "impl/log/replica_search.h"
#include "impl/log/replication.h"

namespace reclaimsim::log {
namespace {

// One partition's objects and tombstones, in any order.
class Replay {
 public:
  explicit Replay(const Master& master) : master_(master) {}

  void add(const Entry& entry) {
    if (entry.kind == Entry::Kind::hashed_tombstone) {
      // Only its own version: another key may have the same hash.
      dead_versions_.insert(entry.dead_version);
      return;
    }
    Newest& newest = keys_[{entry.table, entry.key}];
    if (entry.has_tombstone()) newest.dead = std::max(newest.dead, entry.dead_version);
    if (!entry.has_object()) return;
    if (newest.version != Version{} && uses_bits(master_.options.scheme)) {
      master_.probe(Probe::older_version_superseded);
    }
    if (entry.version > newest.version) {
      newest.version = entry.version;
      newest.value = entry.value;
    }
  }

  [[nodiscard]] std::vector<Entry> live_objects() const {
    std::vector<Entry> objects;
    for (const auto& [key, newest] : keys_) {
      if (newest.version <= newest.dead || dead_versions_.contains(newest.version)) continue;
      objects.push_back({.table = key.first,
                         .key = key.second,
                         .value = newest.value,
                         .version = newest.version});
    }
    return objects;
  }

 private:
  struct Newest {
    Version version = {};
    std::string_view value;
    Version dead = {};
  };

  const Master& master_;
  std::map<std::pair<std::uint64_t, std::string_view>, Newest> keys_;
  std::unordered_set<Version> dead_versions_;
};

using PartitionData = std::vector<std::pair<SegmentId, std::string>>;

std::vector<PartitionData> collect_partitions(Master& master) {
  std::vector<PartitionData> partitions(master.options.partitions);
  if (master.record.current_log == LogId{}) return partitions;
  read_current_log(master, [&](SegmentId id, const Replica& replica) {
    std::vector<std::string> parts = split_by_partition(replica, partitions.size());
    for (std::size_t index = 0; index < parts.size(); ++index) {
      partitions[index].emplace_back(id, std::move(parts[index]));
    }
  });
  return partitions;
}

void restore_partition(Master& master, std::size_t partition, const PartitionData& data) {
  Replay replay(master);
  for (const auto& [id, bytes] : data) {
    for (const auto& [entry, offset] : decode_entries(bytes)) {
      master.tell({.kind = Happening::Kind::routed,
                   .segment = id,
                   .entry = &entry,
                   .partition = partition});
      replay.add(entry);
    }
  }
  std::vector<SegmentId> side;
  for (const Entry& object : replay.live_objects()) {
    const Location location = master.add_to_side(side, object);
    master.index.emplace(object.full_key(), location);
    master.tell({.kind = Happening::Kind::restored,
                 .segment = location.segment,
                 .entry = &object,
                 .offset = location.offset});
  }
  for (const SegmentId id : side) {
    Segment& segment = master.segments.at(id);
    master.list_as_closed(segment);
    replicate(master, segment);
  }
}

}  // namespace

void recover(Master& master) {
  if (!master.check(load_or_create_record(*master.environment.env, master.directory,
                                          master.options.backups, &master.record))) {
    return;
  }
  std::vector<PartitionData> partitions = collect_partitions(master);
  if (!master.enough_backups()) master.check(Status::TryAgain("too few backups for a new log"));

  // Claimed before it is written: a backup that is down may keep part of an unfinished log.
  CoordinatorRecord record = master.record;
  master.log = record.last_log = successor(record.last_log);
  master.save(record);
  if (!master.status.ok()) return;

  for (std::size_t index = 0; index < partitions.size(); ++index) {
    restore_partition(master, index, std::exchange(partitions[index], {}));
  }
  roll_head(master);

  record.current_log = master.log;
  record.fence = {};
  master.save(record);
}

}  // namespace reclaimsim::log
