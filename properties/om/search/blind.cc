// A generator that knows only the grammar, and so tries orders and options that no move thinks of.
#include "properties/om/events/operation.h"
#include "properties/om/search/generators.h"
#include "reclaimsim/swarm.h"

namespace reclaimsim::om {

Generator blind_generator(const Rig& rig, Choices& swarm) {
  std::vector<EventSpec> events = operations().specs();
  std::erase_if(events,
                [&](const EventSpec& spec) { return !rig.target->abilities().offers(spec.word); });
  const auto value = [](const EventSpec& /*event*/, const Field& field,
                        Choices& choices) -> std::optional<std::string> {
    if (field.name == "B") return "b";
    if (field.kind == Field::Kind::path)
      return std::string("b/") + choices.one_of({"k", "m", "d", "d/k"});
    if (field.name == "KEY") return choices.one_of({"k", "m", "d/k"});
    if (field.name == "prefix") return choices.one_of({"", "d", "d/"});
    if (field.name == "delimiter") return choices.one_of({"/", "k", ""});
    if (field.name == "NAME" || field.name == "LATER" || field.name == "in")
      return choices.one_of({"s1", "s2", "s3"});
    // Thousands of blocks would only cost time.
    if (field.name == "blocks" || field.name == "spare")
      return std::to_string(choices.between(field.least, 3));
    return std::nullopt;
  };
  Generator draw = reclaimsim::swarm_generator(std::move(events), swarm,
                                               {.weights = {{"expect", 0}}, .value = value});
  return [&rig, draw = std::move(draw)](Choices& choices) {
    if (!rig.model.buckets.empty()) return draw(choices);
    return Event{"bucket", {"b"}, {{"layout", choices.one_of({"obs", "fso"})}}};
  };
}

}  // namespace reclaimsim::om
