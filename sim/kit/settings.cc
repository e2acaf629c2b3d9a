#include "reclaimsim/kit/settings.h"

#include <sstream>

namespace reclaimsim::kit {

std::vector<SettingSpec> specs_of(std::span<const Setting> settings) {
  std::vector<SettingSpec> specs;
  for (const auto& [field, values, help] : settings) {
    specs.push_back({field, values.substr(0, values.find(' ')), help});
  }
  return specs;
}

Values draw_values(std::span<const Setting> settings, Choices& swarm) {
  Values drawn;
  for (const Setting& setting : settings) {
    std::istringstream words(setting.values);
    const std::vector<std::string> values(std::istream_iterator<std::string>(words), {});
    if (values.size() > 1) drawn[setting.field.name] = swarm.pick(values);
  }
  return drawn;
}

void narrow_settings(Subject& subject, const std::string& target, const Values& obeyed) {
  Values lacking;
  for (const SettingSpec& spec : subject.settings) {
    if (!obeyed.contains(spec.field.name)) lacking[spec.field.name] = spec.default_value;
  }
  Values fixed = obeyed;
  std::erase_if(fixed, [](const auto& each) { return each.second == kAnyValue; });

  subject.cannot_set = [=](std::string_view key, std::string_view value) {
    if (const auto one = fixed.find(key); one != fixed.end() && one->second != value) {
      return target + " always has " + one->first + '=' + one->second;
    }
    const auto one = lacking.find(key);
    return one == lacking.end() || one->second == value ? ""
                                                        : target + " has no setting " + one->first;
  };
  subject.draw_settings = [=, draw = subject.draw_settings](std::string_view focus,
                                                            Choices& choices) {
    Values drawn = draw ? draw(focus, choices) : Values();
    for (const auto& each : lacking) drawn.erase(each.first);
    for (const auto& [key, value] : fixed) drawn[key] = value;
    return drawn;
  };
}

}  // namespace reclaimsim::kit
