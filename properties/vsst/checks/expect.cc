// expect: a count that a scenario states.
#include <fmt/core.h>

#include "properties/vsst/checks/checks.h"

namespace reclaimsim::vsst {
namespace {

std::uint64_t count_of(const Rig& rig, const Event& event) {
  const std::string& what = event.arguments[0];
  if (what == "zombies") return rig.target->zombies();
  if (what == "files") return rig.layout.files.size();
  std::uint64_t count = 0;
  for (const auto& level : rig.layout.levels) {
    for (const auto& table : level) {
      if (event.number("level", table->level) != table->level) continue;
      if (what == "tables" || table->is_virtual) ++count;
    }
  }
  return count;
}

}  // namespace

std::string check_expectation(Rig& rig, const Event& event) {
  check_layout(rig, true);
  const std::uint64_t count = count_of(rig, event);
  if (count != to_number(event.arguments[1])) {
    rig.recorder.fail(
        {"expect",
         fmt::format("expected {} {}, but found {}", event.arguments[0], event.arguments[1], count),
         rig.history.about({.keys = model::Range()})});
  }
  return std::to_string(count);
}

}  // namespace reclaimsim::vsst
