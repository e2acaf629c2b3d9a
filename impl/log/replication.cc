#include "impl/log/replication.h"

#include <utility>

namespace reclaimsim::log {
namespace {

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

}  // namespace

// The fence rises last: until enough replicas are above it, recovery may need the old ones.
void replace_lost_holders(Master& master, Segment& segment) {
  bool grows = segment.state == Segment::State::head;
  if (segment.state == Segment::State::tombstones) {
    master.probe(Probe::tombstone_replica_replaced);
    grows = master.options.bug != Bug::stale_tombstone_segment_accepted;
  }
  if (grows) {
    segment.content.version = successor(segment.content.version);
    send_to_holders(master, segment, {});
  }
  replicate(master, segment);
  if (segment.state != Segment::State::head) return;
  CoordinatorRecord record = master.record;
  record.fence = {segment.id, segment.content.version};
  master.save(record);
  master.probe(Probe::head_fenced);
  if (!segment.content.demands.empty()) master.probe(Probe::versions_copied_with_head);
}

void replicate(Master& master, Segment& segment) {
  const std::string message = encode_update(segment.content);
  const Options& options = master.options;
  // Consecutive segments start at consecutive backups, to spread the load.
  for (std::uint32_t turn = 0; turn < options.backups; ++turn) {
    if (segment.holders.size() == options.replicas) break;
    const BackupId id{(serial_of(segment.id) - 1 + turn) % options.backups};
    if (segment.held_by(id)) continue;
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
  segment.content.demands.clear();
  send_update(master, segment, {});
  master.list_as_closed(segment);
}

void free_replica(Master& master, BackupId backup, SegmentId segment) {
  if (const auto reached = master.reach(backup)) {
    master.check(reached->remove(segment));
    master.tell({.kind = Happening::Kind::freed, .segment = segment, .backup = backup});
  }
}

}  // namespace reclaimsim::log
