#include "properties/om/events/operation.h"
#include "properties/om/search/generators.h"

namespace reclaimsim::om {

Generator only_possible(const Rig& rig, Generator generator) {
  return [&rig, generator = std::move(generator)](Choices& choices) {
    constexpr int kMostDraws = 200;
    for (int draws = 0; draws < kMostDraws; ++draws) {
      Event event = generator(choices);
      if (why_impossible(rig.target->abilities(), event).empty()) return event;
    }
    return Event{"settle"};
  };
}

}  // namespace reclaimsim::om
