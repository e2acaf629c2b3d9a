#include "properties/rocksdb/search/generator.h"
#include "properties/rocksdb/target/knobs.h"

namespace reclaimsim::rocksdb_subject {

Values draw_settings(Choices& choices) {
  const auto odds = choices.one_of<std::uint64_t>({8, 4, 3});
  Values settings;
  for (const Knob& each : knobs()) {
    std::string& word = settings[std::string(each.name)] = each.choices[0].word;
    if (each.threaded) continue;
    if (!each.needs.empty()) {
      const std::size_t equals = each.needs.find('=');
      const auto needed = settings.find(each.needs.substr(0, equals));
      if (needed->second != each.needs.substr(equals + 1)) continue;
    }
    if (!choices.one_in(each.common || !each.needs.empty() ? 2 : odds)) continue;
    std::vector<std::uint32_t> weights = {0};
    for (const Knob::Choice& choice : std::span(each.choices).subspan(1)) {
      weights.push_back(choice.weight);
    }
    word = each.choices[choices.weighted(weights)].word;
  }
  std::erase_if(settings, [](const auto& setting) {
    return setting.second == knob(setting.first).choices[0].word;
  });
  return settings;
}

}  // namespace reclaimsim::rocksdb_subject
