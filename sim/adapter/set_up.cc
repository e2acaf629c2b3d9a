#include <fmt/core.h>

#include <algorithm>

#include "reclaimsim/adapter.h"
#include "reclaimsim/kit/settings.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// Events cost more as the store grows, and a failure must shrink in few replays.
constexpr std::uint64_t kEventsOfASlowSeed = 120;

HarnessError malformed_greeting(const Greeting& greeting, std::string_view cause) {
  return HarnessError(
      fmt::format("the greeting of the adapter for {} is malformed: {}", greeting.system, cause));
}

bool is_plain_word(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](unsigned char letter) {
    return std::islower(letter) != 0 || std::isdigit(letter) != 0 || letter == '-' ||
           letter == '_' || letter == '.';
  });
}

// The greeting has two ways to say it: its member `settings`, and words `set:NAME` in `can`.
Values obeyed_settings(const Greeting& greeting, const Subject& subject) {
  Values obeyed;
  try {
    const auto settings = greeting.whole.find("settings");
    if (settings != greeting.whole.end() && !settings->is_null()) {
      for (const auto& [name, value] : settings->get_ref<const nlohmann::json::object_t&>()) {
        if (!value.is_array()) value.get_to(obeyed[name]);
      }
    }
  } catch (const nlohmann::json::exception& error) {
    throw malformed_greeting(greeting, fmt::format("in \"settings\", {}", error.what()));
  }
  for (const auto& each : obeyed) {
    const auto declares = [&](const SettingSpec& spec) { return spec.field.name == each.first; };
    if (std::ranges::none_of(subject.settings, declares)) {
      throw malformed_greeting(greeting, "there is no setting " + each.first +
                                             "; one of its own comes with an array of values");
    }
  }
  for (const SettingSpec& spec : subject.settings) {
    if (greeting.can.contains("set:" + spec.field.name)) obeyed[spec.field.name] = kit::kAnyValue;
  }
  return obeyed;
}

// A setting that comes with a list of values is the adapter's own.
std::vector<kit::Setting> own_settings(const Greeting& greeting, const Subject& subject) {
  std::vector<kit::Setting> own;
  const nlohmann::json settings = greeting.whole.value("settings", nlohmann::json());
  if (!settings.is_object()) return own;
  for (const auto& member : settings.items()) {
    const std::string& name = member.key();
    const nlohmann::json& values = member.value();
    if (!values.is_array()) continue;
    if (!is_plain_word(name) || declared_setting(subject, name) != nullptr) {
      throw malformed_greeting(greeting, cited(name) + " cannot name a setting of its own");
    }
    const auto all_are = [&](auto fits) { return std::all_of(values.begin(), values.end(), fits); };
    const auto is_word = [](const nlohmann::json& value) {
      return value.is_string() && is_plain_word(value.get<std::string>());
    };
    kit::Setting setting{choice_field(name, {}), "", "a setting of " + greeting.system};
    if (values.empty() ||
        !(all_are(is_word) || all_are(std::mem_fn(&nlohmann::json::is_number_unsigned)))) {
      throw malformed_greeting(greeting,
                               "the values of " + name + " must be all counts or all words");
    }
    for (const nlohmann::json& value : values) {
      const std::string word = value.is_string() ? value.get<std::string>() : value.dump();
      setting.values += word + ' ';
      std::vector<std::string>& choices = setting.field.choices;
      if (std::ranges::find(choices, word) == choices.end()) choices.push_back(word);
    }
    if (values[0].is_number()) {
      const auto [least, most] = std::ranges::minmax(values.get<std::vector<std::uint64_t>>());
      setting.field = number_field(name, least, most);
    }
    own.push_back(std::move(setting));
  }
  return own;
}

void add_settings(Subject& subject, const std::vector<kit::Setting>& settings) {
  std::ranges::copy(kit::specs_of(settings), std::back_inserter(subject.settings));
  subject.draw_settings = [settings, draw = subject.draw_settings](std::string_view focus,
                                                                   Choices& choices) {
    Values drawn = draw(focus, choices);
    drawn.merge(kit::draw_values(settings, choices));
    return drawn;
  };
}

}  // namespace

void Adapter::set_up(Subject& subject,
                     const std::function<bool(std::string_view)>& is_harness_setting,
                     const std::function<std::string(const Event&)>& why_not) const {
  subject.system = greeting().system + ' ' + greeting().release;
  subject.repeats = greeting().repeats;
  subject.is_slow = greeting().slow;
  if (subject.is_slow)
    subject.events_per_seed = std::min(subject.events_per_seed, kEventsOfASlowSeed);
  for (const std::string& bug : greeting().bugs) {
    subject.bugs.push_back({bug, "planted by the adapter", subject.system});
  }
  Values obeyed = obeyed_settings(greeting(), subject);
  for (const SettingSpec& spec : subject.settings) {
    if (is_harness_setting(spec.field.name)) obeyed[spec.field.name] = kit::kAnyValue;
  }
  kit::narrow_settings(subject, subject.system, obeyed);
  add_settings(subject, own_settings(greeting(), subject));
  for (EventSpec& spec : subject.events) {
    if (greeting().disk && (spec.word == "crash" || spec.word == "fault")) {
      spec.options.push_back(choice_field("keeps", {"names"}));
    }
  }
  subject.cannot = [why_not, system = subject.system](const Event& event) {
    const std::string cause = why_not(event);
    return cause.empty() ? cause : fmt::format("{} cannot do this: {}", system, cause);
  };
}

}  // namespace reclaimsim
