#include "impl/log/retention.h"

namespace reclaimsim::log {
namespace {

// A segment that was compacted still counts: its replicas have the dead object.
bool tombstone_needed(const Master& master, const Segment& holder, SegmentId referent) {
  if (master.options.bug == Bug::tombstone_dropped_early) return false;
  const auto found = master.segments.find(referent);
  if (found == master.segments.end() || referent == holder.id) return false;
  // The victims of one pass leave the log together.
  return holder.state != Segment::State::victim || found->second.state != Segment::State::victim;
}

bool is_live(const Master& master, const Entry& object, Location location) {
  const auto found = master.index.find(object.full_key());
  return found != master.index.end() && found->second == location;
}

void tell_dropped(const Master& master, const Entry& half, SegmentId segment) {
  master.tell({.kind = Happening::Kind::dropped, .segment = segment, .entry = &half});
}

}  // namespace

std::optional<Entry> retained_part(const Master& master, const Entry& entry, Location location) {
  const bool conjoined = entry.kind == Entry::Kind::conjoined;
  const bool keeps_object = entry.has_object() && is_live(master, entry, location);
  bool keeps_tombstone =
      entry.has_tombstone() &&
      tombstone_needed(master, master.segments.at(location.segment), entry.segment);
  if (conjoined && !keeps_object && master.options.bug == Bug::conjoined_tombstone_not_split) {
    keeps_tombstone = false;
  }

  if (entry.has_object() && !keeps_object) {
    tell_dropped(master, entry.object_half(), location.segment);
  }
  if (entry.has_tombstone()) {
    master.probe(keeps_tombstone ? Probe::tombstone_kept : Probe::tombstone_dropped);
    if (!keeps_tombstone) tell_dropped(master, entry.tombstone_half(), location.segment);
  }

  if (keeps_object && keeps_tombstone) {
    master.probe(Probe::conjoined_kept_whole);
    return entry;
  }
  if (keeps_object) {
    if (conjoined) master.probe(Probe::conjoined_split_to_object);
    return entry.object_half();
  }
  if (keeps_tombstone) {
    if (conjoined) master.probe(Probe::conjoined_split_to_tombstone);
    return entry.tombstone_half();
  }
  // So go the version notes: the digests of later heads repeat them.
  return std::nullopt;
}

std::size_t retained_bytes(const Master& master, const Segment& segment) {
  std::size_t bytes = segment.live_object_bytes;
  for (const auto& [referent, tombstone_bytes] : segment.tombstone_bytes) {
    if (tombstone_needed(master, segment, referent)) bytes += tombstone_bytes;
  }
  return bytes;
}

void update_ranking(const Master& master, Ranking& ranking,
                    std::size_t (*gain)(const Master&, const Segment&)) {
  for (const SegmentId id : ranking.take_stale()) {
    const Segment& segment = master.segments.at(id);
    ranking.set_gain(id, segment.state == Segment::State::closed ? gain(master, segment) : 0);
  }
}

}  // namespace reclaimsim::log
