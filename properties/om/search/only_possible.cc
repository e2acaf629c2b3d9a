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

// A real system may take hundreds of file operations for what ours does in a dozen.
void reach_further(Event& fault, Choices& choices) {
  constexpr std::uint64_t kMostOperations = 1024;
  if (choices.one_in(2)) fault.options["after"] = std::to_string(choices.below(kMostOperations));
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
      if (event.word == "fault" && rig.target->abilities().is_on_adapter_disk)
        reach_further(event, choices);
      if (why_impossible(rig.target->abilities(), event).empty()) return event;
    }
    return Event{"settle"};
  };
}

}  // namespace reclaimsim::om
