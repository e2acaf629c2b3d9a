// Events that end in a recovery.
#include "properties/vsst/checks/checks.h"
#include "properties/vsst/events/operation.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::vsst {
namespace {

std::string apply_reopen(Rig& rig, const Event& /*event*/) {
  recover(rig);
  return "ok";
}

std::string apply_fault(Rig& rig, const Event& event) {
  rig.target->fault(event);
  return event.word == "crash" ? "struck" : "armed";
}

Event draw_fault(Drawer& draw) {
  Choices& choices = draw.choices;
  if (!draw.habits.has_only_brief_errors) {
    Event event = draw.habits.swarm.draw_fault(choices);
    if (draw.habits.keeps_names && event.argument(0) == "power-loss")
      event.options["keeps"] = "names";
    return event;
  }
  // An error that passes at once leaves the store running on whatever it made of that error.
  Event event{"fault", {choices.one_of({"read-error", "read-error", "io-error"})}};
  event.options["after"] = std::to_string(choices.below(choices.one_of({3, 8, 24})));
  event.options["times"] = choices.one_of({"1", "1", "2"});
  return event;
}

std::vector<Event> plain_reopen(const Event& /*event*/) { return {{"reopen"}}; }

}  // namespace

std::vector<Operation> fault_operations() {
  std::vector<Operation> all = {
      {{"reopen", {}, {}, EventSpec::Role::fault, "close the store and open it again"},
       apply_reopen,
       {1}}};
  for (EventSpec& spec : harsh_fault_events()) {
    all.push_back({std::move(spec), apply_fault, {1}, draw_fault, {}, plain_reopen});
  }
  return all;
}

}  // namespace reclaimsim::vsst
