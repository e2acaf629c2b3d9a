#include "impl/log/tombstone_log.h"

#include <iterator>
#include <utility>

#include "impl/log/head.h"
#include "impl/log/marks.h"
#include "impl/log/replication.h"

namespace reclaimsim::log {
namespace {

void add_tombstone(Master& master, Segment& segment, const Entry& tombstone) {
  master.statistics.log_bytes += tombstone.size();
  master.tell({.kind = Happening::Kind::appended,
               .segment = segment.id,
               .entry = &tombstone,
               .offset = segment.add(tombstone)});
}

// The delete takes effect with the digest that lists the new segment.
void start_segment(Master& master, const Entry& tombstone) {
  Segment& segment = master.add_segment(Segment::State::tombstones);
  segment.content.of_tombstone_log = true;
  add_tombstone(master, segment, tombstone);
  replicate(master, segment);
  master.tombstone_log.segments.push_back(segment.id);
  master.listed.set(segment.id, segment.content.version);
  roll_head(master);
}

// Nothing records which queued marks are of a deleted key's older versions, so all are awaited.
void begin_tombstone_pass(Master& master) {
  TombstoneLog& log = master.tombstone_log;
  log.victims = std::exchange(log.segments, {});
  std::set<SegmentId> named;
  for (const SegmentId victim : log.victims) {
    for (const auto& [id, bytes] : master.segments.at(victim).tombstone_bytes) named.insert(id);
  }
  for (const auto& [id, bits] : master.queued_marks) {
    if (!named.contains(id)) {
      master.probe(Probe::tombstone_awaits_other_segment);
      if (master.options.bug == Bug::tombstone_log_forgets_older_versions) continue;
    }
    log.awaited.insert(id);
  }
}

void end_tombstone_pass(Master& master) {
  const std::vector<SegmentId> victims = std::exchange(master.tombstone_log.victims, {});
  for (const SegmentId id : victims) master.listed.erase(id);
  roll_head(master);
  for (const SegmentId id : victims) {
    for (const auto& [entry, offset] : decode_entries(master.segments.at(id).content.bytes)) {
      master.tell({.kind = Happening::Kind::dropped, .segment = id, .entry = &entry});
    }
    retire_and_free(master, id);
  }
}

}  // namespace

void log_tombstone(Master& master, const Entry& tombstone) {
  const TombstoneLog& log = master.tombstone_log;
  if (!log.victims.empty()) master.probe(Probe::delete_during_tombstone_pass);
  Segment* const last = log.segments.empty() ? nullptr : &master.segments.at(log.segments.back());
  if (last == nullptr || last->written_bytes + tombstone.size() > master.options.segment_bytes) {
    if (last != nullptr) master.probe(Probe::second_tombstone_segment);
    start_segment(master, tombstone);
    return;
  }
  const std::size_t offset = last->written_bytes;
  const SegmentVersion version = last->content.version;
  add_tombstone(master, *last, tombstone);
  send_update(master, *last, {.bytes = last->content.bytes.substr(offset)});
  if (last->content.version != version) demand_version(master, last->id);
}

bool step_tombstone_pass(Master& master, std::size_t pick) {
  const TombstoneLog& log = master.tombstone_log;
  if (log.victims.empty()) {
    if (log.segments.empty()) return false;
    begin_tombstone_pass(master);
  } else if (log.awaited.empty()) {
    end_tombstone_pass(master);
  } else {
    const auto place = static_cast<std::ptrdiff_t>(pick % log.awaited.size());
    send_marks(master, *std::next(log.awaited.begin(), place));
  }
  return true;
}

}  // namespace reclaimsim::log
