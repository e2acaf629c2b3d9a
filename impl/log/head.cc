#include "impl/log/head.h"

#include <array>
#include <utility>

#include "impl/log/replication.h"

namespace reclaimsim::log {
namespace {

Digest next_digest(const Master& master, bool commits_cleaning) {
  Digest digest{master.next_version, master.listed};
  const auto add = [&](SegmentId id) {
    const auto found = master.segments.find(id);
    // Without its empty heads, an idle log that is cleaned would grow for ever.
    if (found != master.segments.end() && found->second.written_bytes > 0) {
      digest.segments.set(id, found->second.content.version);
    }
  };
  add(master.head);
  if (commits_cleaning) {
    for (const SegmentId id : master.cleaning.victims) digest.segments.erase(id);
    for (const SegmentId id : master.cleaning.survivors) add(id);
  }
  return digest;
}

// Returns the backups that still have it.
std::vector<BackupId> retire(Master& master, SegmentId id) {
  if (master.tombstone_log.awaited.contains(id)) master.probe(Probe::awaited_segment_cleaned);
  if (!master.take_marks(id).empty()) master.probe(Probe::queued_marks_outlive_segment);
  master.tell({.kind = Happening::Kind::retired, .segment = id});
  return master.remove_segment(id);
}

void commit_cleaning(Master& master) {
  Cleaning next{.phase = Cleaning::Phase::free};
  for (const SegmentId id : master.cleaning.survivors) {
    master.list_as_closed(master.segments.at(id));
  }
  for (const SegmentId id : master.cleaning.victims) {
    for (const BackupId holder : retire(master, id)) next.to_free.emplace_back(holder, id);
  }
  master.cleaning = std::move(next);
}

// The backups give these as much room as the segment itself.
void demand_outside_log(Master& master, SegmentId id, SegmentVersion version) {
  if (master.demand_bytes + kDemandBytes > master.options.segment_bytes) {
    master.probe(Probe::versions_fill_head);
    roll_head(master);  // the new digest has the version
    return;
  }
  master.demand_bytes += kDemandBytes;
  Segment& head = master.segments.at(master.head);
  if (master.options.bug != Bug::head_copy_lacks_versions) head.content.demands[id] = version;
  master.tell({.kind = Happening::Kind::demanded, .segment = id, .version = version});
  send_update(master, head, {.demands = {{id, version}}});
}

}  // namespace

void demand_version(Master& master, SegmentId id) {
  const Segment& segment = master.segments.at(id);
  const SegmentVersion version = segment.content.version;
  // The digest that admits a survivor will give its version.
  if (segment.state == Segment::State::survivor) return;
  if (id != master.head) master.listed.set(id, version);
  if (master.options.segment_versions == SegmentVersions::in_log) {
    append(master,
           std::array{Entry{
               .kind = Entry::Kind::version_note, .segment = id, .segment_version = version}});
  } else if (id != master.head) {
    demand_outside_log(master, id, version);
  }
}

void retire_and_free(Master& master, SegmentId id) {
  for (const BackupId holder : retire(master, id)) free_replica(master, holder, id);
}

// The new head opens before the old one closes, so there is always an open segment to find; and it
// takes no entry until then, so it does no harm to find the old one.
void roll_head(Master& master) {
  const bool commits_cleaning = master.cleaning.phase == Cleaning::Phase::commit;
  Digest digest = next_digest(master, commits_cleaning);
  Segment& head = master.add_segment(Segment::State::head);
  head.content.digest = std::move(digest);
  master.demand_bytes = 0;
  replicate(master, head);
  master.tell({.kind = Happening::Kind::opened, .segment = head.id});

  const auto old = master.segments.find(std::exchange(master.head, head.id));
  if (old != master.segments.end()) {
    const SegmentId id = old->first;
    close_segment(master, old->second);
    if (old->second.written_bytes == 0) retire_and_free(master, id);
  }
  if (commits_cleaning) commit_cleaning(master);
}

Location append(Master& master, std::span<const Entry> entries) {
  std::size_t bytes = 0;
  for (const Entry& entry : entries) bytes += entry.size();
  if (master.segments.at(master.head).written_bytes + bytes > master.options.segment_bytes) {
    if (master.cleaning.phase == Cleaning::Phase::commit) {
      master.probe(Probe::append_commits_cleaning);
    }
    roll_head(master);
  }

  Segment& head = master.segments.at(master.head);
  const Location first{head.id, head.written_bytes};
  for (const Entry& entry : entries) {
    master.tell({.kind = Happening::Kind::appended,
                 .segment = head.id,
                 .entry = &entry,
                 .offset = head.add(entry)});
  }
  master.statistics.log_bytes += bytes;
  send_update(master, head, {.bytes = head.content.bytes.substr(first.offset)});
  return first;
}

}  // namespace reclaimsim::log
