#include "properties/vsst/events/operation.h"

namespace reclaimsim::vsst {

const kit::Operations<Operation>& operations() {
  static const kit::Operations<Operation> kAll = {change_operations(), read_operations(),
                                                  checkpoint_operations(), background_operations(),
                                                  fault_operations()};
  return kAll;
}

Needs abilities_needed(const Event& event) {
  if (event.word == "settle") return {};
  Needs needed = operations().of(event.word).traits;
  const auto need = [&](bool when, std::string_view ability) {
    if (when) needed.emplace_back(ability);
  };
  const auto has = [&](std::string_view option) { return event.options.contains(option); };
  const std::string& word = event.word;
  need(has("excise-from") || has("excise-to"), "ingest-excise");
  for (const char* option : {"snapshot", "checkpoint", "reorder"}) need(has(option), option);
  need(word == "start-compaction" && event.arguments[0] != "0", kCompactsByLevel);
  need(word == "compact" && has("level"), kCompactsByLevel);
  need(word == "crash" || word == "fault", event.arguments.empty() ? "kill" : event.argument(0));
  need(has("batch"), kBatches);
  need(word == "step", stepping(event.argument(0)));
  need(word == "move" && (event.argument(1) == "last" || event.argument(1) == "prev"),
       kReadsBackward);
  need(event.option("direction") == "backward", kReadsBackward);
  need(word == "expect" && event.arguments[0] == "zombies", "zombies");
  return needed;
}

std::vector<Field> range_fields(std::vector<Field> others) {
  others.insert(others.begin(), {name_field("from"), name_field("to")});
  return others;
}

model::Range range_in(const Event& event) {
  model::Range range{std::string(event.option("from"))};
  if (!event.option("to").empty()) range.to = event.option("to");
  return range;
}

std::vector<Event> unprepared(const Event& event) {
  return {{event.word.substr(event.word.find('-') + 1), event.arguments, event.options}};
}

}  // namespace reclaimsim::vsst
