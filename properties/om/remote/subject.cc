#include "properties/om/remote/subject.h"

#include <fmt/core.h>

#include <algorithm>

#include "properties/om/remote/remote_target.h"
#include "properties/om/search/generators.h"
#include "properties/om/state/config.h"
#include "properties/om/world/world.h"

namespace reclaimsim::om {
namespace {

constexpr std::string_view kAnyValue = "any";

[[noreturn]] void bad_greeting(const Greeting& greeting, std::string_view cause) {
  throw HarnessError(
      fmt::format("the greeting of the adapter for {} is malformed: {}", greeting.system, cause));
}

template <typename Value>
Value greeting_member(const Greeting& greeting, const char* name) {
  try {
    const bool is_absent = !greeting.whole.contains(name) || greeting.whole[name].is_null();
    return is_absent ? Value() : greeting.whole[name].get<Value>();
  } catch (const nlohmann::json::exception& error) {
    bad_greeting(greeting, fmt::format("in \"{}\", {}", name, error.what()));
  }
}

Abilities abilities_in(const Greeting& greeting) {
  Abilities abilities{.words = greeting.can};
  for (const char* word : {"bucket", "put", "list"}) {
    if (!abilities.can(word)) bad_greeting(greeting, fmt::format("\"can\" lacks {}", word));
  }
  using Services = std::map<std::string, std::vector<std::string>>;
  for (const auto& [word, steps] : greeting_member<Services>(greeting, "services")) {
    const std::optional<Service> service = service_named(word);
    if (!service) bad_greeting(greeting, "there is no service " + word);
    for (const std::string& step : steps) {
      if (std::ranges::find(steps_of(*service), step) != steps_of(*service).end()) continue;
      bad_greeting(greeting, fmt::format("{} has no step {}", word, step));
    }
    abilities.services[*service] = steps;
  }
  return abilities;
}

// Each is kAnyValue, or the one value that the system always has.
Values settings_in(const Greeting& greeting, const Subject& subject) {
  Values settings;
  for (const auto& [key, value] :
       greeting_member<std::map<std::string, std::string>>(greeting, "settings")) {
    const auto declared = [&](const SettingSpec& spec) { return spec.field.name == key; };
    if (std::ranges::none_of(subject.settings, declared))
      bad_greeting(greeting, "there is no setting " + key);
    settings[key] = value;
  }
  return settings;
}

void narrow_settings(Subject& subject, const Values& obeyed) {
  subject.cannot_set = [obeyed, specs = subject.settings, system = subject.system](
                           std::string_view key, std::string_view value) -> std::string {
    if (!is_target_setting(key)) return {};
    if (const auto found = obeyed.find(key); found != obeyed.end()) {
      if (found->second == kAnyValue || found->second == value) return {};
      return fmt::format("{} always has {}={}", system, key, found->second);
    }
    const auto is_default = [&](const SettingSpec& spec) {
      return spec.field.name == key && spec.default_value == value;
    };
    return std::ranges::any_of(specs, is_default)
               ? ""
               : fmt::format("{} has no setting {}", system, key);
  };
  subject.draw_settings = [obeyed](std::string_view focus, Choices& choices) {
    Values drawn = draw_settings(focus, choices);
    std::erase_if(drawn, [&](const auto& each) {
      return is_target_setting(each.first) && !obeyed.contains(each.first);
    });
    for (const auto& [key, value] : obeyed) {
      if (value != kAnyValue) drawn[key] = value;
    }
    return drawn;
  };
  if (const auto store = obeyed.find("store");
      store != obeyed.end() && store->second == kAnyValue) {
    subject.shrink_with = {{"store", "memory"}};
  }
}

}  // namespace

Subject remote_subject(const std::shared_ptr<Adapter>& adapter) {
  const Greeting& greeting = adapter->greeting();
  const auto abilities = std::make_shared<const Abilities>(abilities_in(greeting));
  Subject made = subject_for(abilities);
  made.system = greeting.system + ' ' + greeting.release;
  made.repeats = greeting.repeats;
  for (const std::string& bug : greeting.bugs)
    made.bugs.push_back({bug, "planted by the adapter", made.system});
  narrow_settings(made, settings_in(greeting, made));
  made.cannot = [why = made.cannot, system = made.system](const Event& event) {
    const std::string cause = why(event);
    return cause.empty() ? cause : fmt::format("{} cannot do this: {}", system, cause);
  };
  made.open = [adapter, abilities](const Setup& setup, Recorder& recorder) {
    return open_world(setup, std::make_unique<RemoteTarget>(adapter, abilities, setup), recorder);
  };
  return made;
}

}  // namespace reclaimsim::om
