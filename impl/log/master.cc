#include "impl/log/master.h"

#include "impl/log/coding.h"

namespace reclaimsim::log {
namespace {

template <typename Range>
void put_numbers(std::string& out, const Range& numbers) {
  put_number(out, numbers.size());
  for (const auto value : numbers) put_number(out, value);
}

// The entry at a location holds its key.
void put_locations(std::string& out, const std::map<Key, Location>& locations) {
  put_number(out, locations.size());
  for (const auto& [key, location] : locations) {
    put_number(out, location.segment);
    put_number(out, location.offset);
  }
}

}  // namespace

Segment& Master::add_segment(Segment::State state) {
  const SegmentId id = segment_id(log, ++last_serial);
  return segments[id] = {
             .id = id, .state = state, .content = {.closed = state != Segment::State::head}};
}

Location Master::add_to_side(std::vector<SegmentId>& side, const Entry& entry) {
  if (side.empty() ||
      segments.at(side.back()).written_bytes + entry.size() > options.segment_bytes) {
    side.push_back(add_segment(Segment::State::survivor).id);
  }
  return {side.back(), segments.at(side.back()).add(entry)};
}

Entry Master::entry_at(Location location) const {
  return segments.at(location.segment).entry_at(location.offset);
}

void Master::list_as_closed(Segment& segment) {
  segment.state = Segment::State::closed;
  listed.set(segment.id, segment.content.version);
  rank_again(segment.id);
  for (const auto& [referent, bytes] : segment.tombstone_bytes) {
    if (segments.contains(referent)) tombstone_holders[referent].insert(segment.id);
  }
}

void Master::rank_again(SegmentId segment) {
  disk_ranking.mark_stale(segment);
  memory_ranking.mark_stale(segment);
}

std::set<Bit> Master::take_marks(SegmentId segment) {
  tombstone_log.awaited.erase(segment);
  auto queued = queued_marks.extract(segment);
  return queued ? std::move(queued.mapped()) : std::set<Bit>();
}

std::vector<BackupId> Master::remove_segment(SegmentId segment) {
  if (const auto holders = tombstone_holders.extract(segment)) {
    for (const SegmentId holder : holders.mapped()) {
      if (segments.contains(holder)) rank_again(holder);
    }
  }
  listed.erase(segment);
  disk_ranking.erase(segment);
  memory_ranking.erase(segment);
  return std::move(segments.extract(segment).mapped().holders);
}

std::optional<Backup> Master::reach(BackupId backup, std::size_t bytes) {
  if (!status.ok()) return std::nullopt;
  if (environment.network != nullptr && !environment.network->deliver(backup)) return std::nullopt;
  ++statistics.backup_messages;
  statistics.backup_bytes += bytes;
  return Backup(*environment.env, directory, backup);
}

bool Master::reachable(BackupId backup) const {
  return environment.network == nullptr || environment.network->reachable(backup);
}

bool Master::enough_backups() const {
  std::uint32_t count = 0;
  for (std::uint32_t id = 0; id < options.backups; ++id) count += reachable(BackupId{id}) ? 1 : 0;
  return count >= options.replicas;
}

bool Master::check(const Status& result) {
  if (status.ok()) status = result;
  return status.ok();
}

void Master::save(const CoordinatorRecord& changed) {
  if (status.ok() && check(save_record(*environment.env, directory, changed))) record = changed;
}

void Master::probe(Probe situation) const {
  if (environment.observer != nullptr && status.ok()) environment.observer->probe(situation);
}

void Master::tell(const Happening& happening) const {
  if (environment.observer != nullptr && status.ok()) environment.observer->saw(happening);
}

// The record is on the disk, and the segments' counts follow from the rest.
std::string Master::state_bytes() const {
  std::string out;
  put_number(out, last_serial);
  put_number(out, next_version);
  put_number(out, segments.size());
  for (const auto& [id, segment] : segments) {
    put_number(out, id);
    put_number(out, segment.state);
    put_number(out, segment.written_bytes);
    put_numbers(out, segment.holders);
    out += encode_update(segment.content);
  }
  put_locations(out, index);
  put_number(out, queued_marks.size());
  for (const auto& [id, bits] : queued_marks) {
    put_number(out, id);
    put_numbers(out, bits);
  }
  put_numbers(out, tombstone_log.segments);
  put_numbers(out, tombstone_log.victims);
  put_numbers(out, tombstone_log.awaited);
  put_number(out, demand_bytes);
  put_number(out, cleaning.phase);
  put_numbers(out, cleaning.victims);
  put_number(out, cleaning.victim_index);
  put_number(out, cleaning.offset);
  put_numbers(out, cleaning.survivors);
  put_locations(out, cleaning.moved_from);
  for (const auto& [backup, segment] : cleaning.to_free) {
    put_number(out, backup);
    put_number(out, segment);
  }
  return out;
}

}  // namespace reclaimsim::log
