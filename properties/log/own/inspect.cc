#include "properties/log/own/inspect.h"

#include <algorithm>

#include "properties/log/own/terms.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

std::uint64_t count_replicas(rocksdb::Env& env, const Master& master) {
  std::uint64_t count = 0;
  for (std::uint32_t id = 0; id < master.options.backups; ++id) {
    std::set<SegmentId> segments;
    const Backup backup(env, master.directory, BackupId{id});
    if (backup.list(&segments).ok()) count += segments.size();
  }
  return count;
}

std::map<SegmentId, Replica> replicas_on(const Backup& backup, LogId log) {
  std::map<SegmentId, Replica> replicas;
  std::set<SegmentId> segments;
  if (!backup.list(&segments).ok()) return replicas;
  for (const SegmentId segment : segments) {
    ParsedReplica parsed;
    if (log_of(segment) != log || !backup.load(segment, &parsed).ok()) continue;
    if (parsed.replica) replicas.emplace(segment, std::move(*parsed.replica));
    Recorder::progress();
  }
  return replicas;
}

model::Objects served_objects(const Cluster& cluster) {
  model::Objects objects;
  for (const auto& [key, location] : cluster.master().index) {
    Object object;
    if (!cluster.get(key, &object).ok()) continue;
    objects.emplace_hint(objects.end(), model::Key{key.table, key.name},
                         model::Object{std::move(object.value), number(object.version)});
  }
  return objects;
}

std::uint64_t count_held(const Master& master, target::Counted what) {
  using enum target::Counted;
  if (what == segments) return master.segments.size();
  std::uint64_t count = 0;
  for (const auto& [id, segment] : master.segments) {
    if (what == marks) count += segment.content.dead.size();
    for (const auto& [entry, offset] : decode_entries(segment.content.bytes)) {
      if (what == objects && entry.has_object()) ++count;
      if (what == tombstones && entry.has_tombstone()) ++count;
    }
  }
  return count;
}

target::Hints hints_of(const Master& master) {
  const auto closed = [](const auto& entry) {
    return entry.second.state == Segment::State::closed;
  };
  return {
      .head_is_empty = master.segments.at(master.head).written_bytes == 0,
      .cleaner_next = cleaner_step(master.cleaning.phase),
      .segments = master.segments.size(),
      .closed_segments = static_cast<std::size_t>(std::ranges::count_if(master.segments, closed)),
      .segments_with_queued_marks = master.queued_marks.size()};
}

}  // namespace reclaimsim::log
