#include "properties/om/events/operation.h"
#include "properties/om/search/generators.h"

namespace reclaimsim::om {
namespace {

// RocksDB cannot open a MANIFEST with a hole in its unsynced tail, whatever the server does.
void keep_sectors_in_order(Event& event) {
  const auto reorder = event.options.find("reorder");
  if (reorder == event.options.end()) return;
  reorder->second = "names";
  event.options.erase("sector");
}

}  // namespace

Generator only_possible(const Rig& rig, Generator generator) {
  return [&rig, generator = std::move(generator)](Choices& choices) {
    constexpr int kMostDraws = 200;
    for (int draws = 0; draws < kMostDraws; ++draws) {
      Event event = generator(choices);
      // These do nothing more in memory, and would change a replay of the same trace on a disk.
      if (rig.config->in_memory && (event.word == "fault" || event.word == "crash"))
        event = {"crash"};
      keep_sectors_in_order(event);
      if (why_impossible(rig.target->abilities(), event).empty()) return event;
    }
    return Event{"settle"};
  };
}

}  // namespace reclaimsim::om
