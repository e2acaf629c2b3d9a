#include <fmt/core.h>

#include <algorithm>

#include "reclaimsim/adapter.h"
#include "reclaimsim/kit/settings.h"

namespace reclaimsim {
namespace {

// The greeting has two ways to say it: its member `settings`, and words `set:NAME` in `can`.
Values obeyed_settings(const Greeting& greeting, const Subject& subject) {
  const auto malformed = [&](std::string_view cause) {
    return HarnessError(
        fmt::format("the greeting of the adapter for {} is malformed: {}", greeting.system, cause));
  };
  Values obeyed;
  try {
    const auto settings = greeting.whole.find("settings");
    if (settings != greeting.whole.end() && !settings->is_null()) settings->get_to(obeyed);
  } catch (const nlohmann::json::exception& error) {
    throw malformed(fmt::format("in \"settings\", {}", error.what()));
  }
  for (const auto& each : obeyed) {
    const auto declares = [&](const SettingSpec& spec) { return spec.field.name == each.first; };
    if (std::ranges::none_of(subject.settings, declares)) {
      throw malformed("there is no setting " + each.first);
    }
  }
  for (const SettingSpec& spec : subject.settings) {
    if (greeting.can.contains("set:" + spec.field.name)) obeyed[spec.field.name] = kit::kAnyValue;
  }
  return obeyed;
}

}  // namespace

void Adapter::set_up(Subject& subject,
                     const std::function<bool(std::string_view)>& is_harness_setting,
                     const std::function<std::string(const Event&)>& why_not) const {
  subject.system = greeting().system + ' ' + greeting().release;
  subject.repeats = greeting().repeats;
  for (const std::string& bug : greeting().bugs) {
    subject.bugs.push_back({bug, "planted by the adapter", subject.system});
  }
  Values obeyed = obeyed_settings(greeting(), subject);
  for (const SettingSpec& spec : subject.settings) {
    if (is_harness_setting(spec.field.name)) obeyed[spec.field.name] = kit::kAnyValue;
  }
  kit::narrow_settings(subject, subject.system, obeyed);
  subject.cannot = [why_not, system = subject.system](const Event& event) {
    const std::string cause = why_not(event);
    return cause.empty() ? cause : fmt::format("{} cannot do this: {}", system, cause);
  };
}

}  // namespace reclaimsim
