#include "properties/vsst/events/drawer.h"

namespace reclaimsim::vsst {

Habits::Habits(const Rig& rig, Choices& choices)
    : swarm(choices),
      keys(rig.model.live, choices),
      service_weights(swarm.weigh(
          std::to_array<kit::Weight>({{12}, {6}, {5}, {3}, {2, {}, kit::kVital}}), choices)),
      most_value_bytes(choices.one_of({0, 0, 200, 2000})),
      excise_odds(choices.one_of({2, 3, 20})),
      unsynced_odds(choices.one_of({1, 2, 100, 100})),
      batch_odds(choices.one_of({2, 4, 100})),
      own_service_odds(rig.target->own_services().empty() ? 1 : choices.one_of({2, 6, 18})) {}

Event Drawer::with_bytes(Event event) {
  if (habits.most_value_bytes == 0 || choices.one_in(2)) return event;
  event.options["bytes"] = std::to_string(choices.between(1, habits.most_value_bytes));
  return event;
}

Event Drawer::with_range(Event event, std::uint64_t odds) {
  if (!choices.one_in(odds)) return event;
  const KeySpace::Ends span = habits.keys.draw_span(choices);
  if (!choices.one_in(4)) event.options["from"] = span.from;
  if (!choices.one_in(4)) event.options["to"] = span.to;
  return event;
}

}  // namespace reclaimsim::vsst
