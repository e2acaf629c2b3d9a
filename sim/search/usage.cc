#include "sim/search/usage.h"

#include <algorithm>
#include <set>

#include "sim/trace/grammar.h"

namespace reclaimsim {
namespace {

bool any_matches(const std::vector<Trigger>& triggers, const Event& event) {
  return std::ranges::any_of(triggers, [&](const Trigger& each) { return each.matches(event); });
}

}  // namespace

Configuration::Basis Usage::basis(std::string_view setting) const {
  const auto found = configuration.bases.find(setting);
  return found == configuration.bases.end() ? Configuration::Basis::stated : found->second;
}

std::vector<std::string> Usage::fixed_settings() const {
  std::set<std::string> keys;
  for (const Values& variant : configuration.variants) {
    for (const auto& setting : variant) keys.insert(setting.first);
  }
  return {keys.begin(), keys.end()};
}

bool Usage::leaves_out(const Event& event) const { return any_matches(without, event); }

bool Usage::may_draw(const Event& event) const {
  return !leaves_out(event) && !any_matches(never_drawn, event);
}

void Usage::impose(const Subject& subject, const Values& variant,
                   std::initializer_list<Configuration::Basis> kept, Values& settings) const {
  std::erase_if(settings, [&](const auto& setting) {
    return declared_setting(subject, setting.first) == nullptr;
  });
  for (const auto& [key, value] : variant) {
    if (settings.contains(key) && std::ranges::count(kept, basis(key)) > 0) continue;
    const SettingSpec* spec = declared_setting(subject, key);
    if (spec != nullptr && value == spec->default_value) {
      settings.erase(key);
    } else {
      settings[key] = value;
    }
  }
}

}  // namespace reclaimsim
