#include "properties/om/search/moves.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::om {

Event Moves::flush() {
  Event event{"flush"};
  if (choices_.one_in(5)) event.options["count"] = std::to_string(choices_.between(1, 6));
  return event;
}

Event Moves::step(Service service) { return {"step", {std::string(word_of(service))}}; }

Event Moves::flush_memtables() { return {"flush-memtables"}; }

Event Moves::compact() {
  return choices_.one_in(3) ? Event{"compact", {bucket_name_}} : Event{"compact"};
}

std::optional<Event> Moves::due_compaction() const {
  if (!rig_.target->needs_rocksdb_compaction()) return std::nullopt;
  return Event{"compact"};
}

Event Moves::prune_dag() {
  Event event{"prune-dag"};
  if (choices_.one_in(2)) event.options["keep"] = choices_.one_of({"1", "2"});
  return event;
}

Event Moves::trim_log() { return {"trim-log"}; }

Event Moves::fault() {
  // A `fault` does nothing in memory, and would change a replay of the same trace on a disk.
  if (!rig_.can("fault") || rig_.config->in_memory) return {"crash"};
  return names_.harsh_disk && choices_.one_in(2) ? draw_harsh_fault_event(choices_)
                                                 : draw_fault_event(choices_);
}

Event Moves::block_fault() {
  Event event{"block-fault", {choices_.one_of({"refuse", "lose-reply"})}};
  if (choices_.one_in(2)) event.options["after"] = std::to_string(choices_.between(1, 3));
  if (choices_.one_in(2)) event.options["count"] = std::to_string(choices_.between(2, 8));
  return event;
}

Event Moves::switch_server() { return {"server", {rig_.old_server ? "new" : "old"}}; }

Event Moves::switch_filter() { return {"reclaim", {rig_.fallback ? "interval" : "fallback"}}; }

Event Moves::finalize() { return {"finalize"}; }

}  // namespace reclaimsim::om
