#include "impl/log/replication.h"

#include <algorithm>
#include <utility>

namespace reclaimsim::log {
namespace {

bool holds(const Segment& segment, BackupId backup) {
  return std::find(segment.holders.begin(), segment.holders.end(), backup) != segment.holders.end();
}

// Returns whether every holder got it. The others are holders no longer.
bool send_to_holders(Master& master, Segment& segment, Replica update) {
  update.version = segment.content.version;
  update.closed = segment.content.closed;
  const std::string message = encode_update(update);
  std::vector<BackupId> reached;
  for (const BackupId holder : segment.holders) {
    if (const auto backup = master.reach(holder, message.size())) {
      master.check(backup->update(segment.id, message));
      reached.push_back(holder);
    } else {
      master.tell({.kind = Happening::Kind::missed, .segment = segment.id, .backup = holder});
    }
  }
  return std::exchange(segment.holders, reached).size() == reached.size();
}

// The fence rises last: until enough replicas are above it, recovery may need the old ones.
void replace_lost_holders(Master& master, Segment& segment) {
  if (segment.state != Segment::State::head) {
    replicate(master, segment);
    return;
  }
  segment.content.version = successor(segment.content.version);
  send_to_holders(master, segment, {});
  replicate(master, segment);
  CoordinatorRecord record = master.record;
  record.fence = {segment.id, segment.content.version};
  master.save(record);
  master.probe(Probe::head_fenced);
}

}  // namespace

void replicate(Master& master, Segment& segment) {
  const std::string message = encode_update(segment.content);
  const Options& options = master.options;
  // Consecutive segments start at consecutive backups, to spread the load.
  for (std::uint32_t turn = 0; turn < options.backups; ++turn) {
    if (segment.holders.size() == options.replicas) break;
    const BackupId id{(serial_of(segment.id) - 1 + turn) % options.backups};
    if (holds(segment, id)) continue;
    if (const auto backup = master.reach(id, message.size())) {
      master.check(backup->create(segment.id, message));
      segment.holders.push_back(id);
      master.tell({.kind = Happening::Kind::replicated, .segment = segment.id, .backup = id});
      if (segment.compacted()) master.probe(Probe::compacted_segment_replicated);
    }
  }
  if (segment.holders.size() < options.replicas) {
    master.probe(Probe::backups_run_out);
    master.check(Status::TryAgain("too few backups for segment " + to_string(segment.id)));
  }
}

void send_update(Master& master, Segment& segment, Replica update) {
  if (send_to_holders(master, segment, std::move(update))) return;
  if (segment.state != Segment::State::head) master.probe(Probe::closed_segment_misses_update);
  replace_lost_holders(master, segment);
}

// It counts as the head until the update is sent: a replica that misses its close must be fenced.
void close_segment(Master& master, Segment& segment) {
  segment.content.closed = true;
  segment.content.digest.reset();
  send_update(master, segment, {});
  master.list_as_closed(segment);
}

void free_replica(Master& master, BackupId backup, SegmentId segment) {
  if (const auto reached = master.reach(backup)) {
    master.check(reached->remove(segment));
    master.tell({.kind = Happening::Kind::freed, .segment = segment, .backup = backup});
  }
}

bool repair_one_segment(Master& master, std::size_t pick) {
  const auto down = [&](BackupId backup) { return !master.reachable(backup); };
  std::vector<Segment*> weakened;
  for (auto& [id, segment] : master.segments) {
    if (std::any_of(segment.holders.begin(), segment.holders.end(), down)) {
      weakened.push_back(&segment);
    }
  }
  if (weakened.empty()) return false;
  Segment& segment = *weakened[pick % weakened.size()];
  std::erase_if(segment.holders, down);
  replace_lost_holders(master, segment);
  return true;
}

bool sweep_one_backup(Master& master, std::size_t pick) {
  for (std::size_t turn = 0; turn < master.options.backups; ++turn) {
    const auto id = static_cast<BackupId>((pick + turn) % master.options.backups);
    const auto backup = master.reach(id);
    std::set<SegmentId> strays;
    if (!backup || !master.check(backup->list(&strays))) continue;
    std::erase_if(strays, [&](SegmentId segment) {
      const auto found = master.segments.find(segment);
      return found != master.segments.end() && holds(found->second, id);
    });
    for (const SegmentId stray : strays) {
      if (master.segments.contains(stray)) master.probe(Probe::stray_replica_removed);
      free_replica(master, id, stray);
    }
    if (!strays.empty()) return true;
  }
  return false;
}

}  // namespace reclaimsim::log
