#include "impl/log/marks.h"

#include <iterator>
#include <utility>

#include "impl/log/head.h"
#include "impl/log/replication.h"

namespace reclaimsim::log {
namespace {

void queue_mark(Master& master, Location location) {
  const Entry object = master.entry_at(location);
  if (object.bit) master.probe(Probe::mark_after_compaction);
  const Bit bit = master.options.bug == Bug::bit_index_from_memory_offset
                      ? bit_at(location.offset)
                      : bit_of(object, location.offset);
  master.queued_marks[location.segment].insert(bit);
  master.tell(
      {.kind = Happening::Kind::queued, .segment = location.segment, .entry = &object, .bit = bit});
}

}  // namespace

void queue_marks(Master& master, const Key& key, Location location) {
  queue_mark(master, location);
  // Until the next digest, it is the copy in the victim that recovery reads.
  const auto moved = master.cleaning.moved_from.find(key);
  if (moved != master.cleaning.moved_from.end() &&
      master.options.bug != Bug::moved_object_marked_once) {
    queue_mark(master, moved->second);
  }
}

void send_marks(Master& master, SegmentId id) {
  std::set<Bit> bits = master.take_marks(id);
  Segment& segment = master.segments.at(id);
  if (segment.state == Segment::State::head) master.probe(Probe::mark_in_head);

  segment.content.version = successor(segment.content.version);
  for (const Bit bit : bits) {
    segment.content.dead.insert(bit);
    master.tell({.kind = Happening::Kind::marked,
                 .segment = id,
                 .bit = bit,
                 .version = segment.content.version});
  }
  send_update(master, segment, {.dead = std::move(bits)});
  demand_version(master, id);
}

bool send_marks_of_one_segment(Master& master, std::size_t pick) {
  const auto& queue = master.queued_marks;
  if (queue.empty()) return false;
  send_marks(master,
             std::next(queue.begin(), static_cast<std::ptrdiff_t>(pick % queue.size()))->first);
  return true;
}

void send_all_marks(Master& master) {
  while (!master.queued_marks.empty()) send_marks_of_one_segment(master, 0);
}

}  // namespace reclaimsim::log
