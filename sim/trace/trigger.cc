#include "sim/trace/trigger.h"

#include <algorithm>

#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

constexpr std::string_view kAnyArgument = "*";

bool fits_pattern(const Event& pattern, const Event& event) {
  if (pattern.word != event.word || pattern.arguments.size() > event.arguments.size()) return false;
  for (std::size_t position = 0; position < pattern.arguments.size(); ++position) {
    const std::string& wanted = pattern.arguments[position];
    if (wanted != kAnyArgument && wanted != event.arguments[position]) return false;
  }
  return std::ranges::all_of(pattern.options, [&](const auto& option) {
    return event.options.contains(option.first) &&
           (option.second.empty() || event.option(option.first) == option.second);
  });
}

bool is_triggering(const Trigger& trigger, const SettingSpec& spec, std::string_view value) {
  return std::ranges::any_of(trigger.settings, [&](const Trigger::Setting& setting) {
    return setting.key == spec.field.name &&
           (setting.value ? value == *setting.value : value != spec.default_value);
  });
}

std::string_view value_in(const Trace& trace, const SettingSpec& spec) {
  const auto found = trace.settings.find(spec.field.name);
  return found == trace.settings.end() ? spec.default_value : found->second;
}

std::optional<std::string> harmless_value(const Trigger& trigger, const SettingSpec& spec) {
  std::vector<std::string> values = {spec.default_value};
  values.insert(values.end(), spec.field.choices.begin(), spec.field.choices.end());
  if (spec.field.kind == Field::Kind::number) {
    values.push_back(std::to_string(spec.field.least));
    values.push_back(std::to_string(std::min(spec.field.least + 1, spec.field.most)));
  }
  for (std::string& value : values) {
    if (!is_triggering(trigger, spec, value)) return std::move(value);
  }
  return std::nullopt;
}

Event read_pattern(const Subject& subject, std::span<const Token> tokens) {
  const EventSpec& spec = event_spec(subject, event_spec_index(subject, tokens[0].value));
  if (spec.word == kSettle) throw InputError("settle ends every run, so it cannot be a trigger");
  Event pattern{.word = spec.word};
  for (const Token& token : tokens.subspan(1)) {
    if (!token.key.empty()) {
      const Field& field = option_field(spec, token.key);
      pattern.options[field.name] = token.value.empty() ? "" : read_value(field, token.value);
    } else if (spec.arguments.empty()) {
      throw InputError("unexpected argument " + cited(token.value) +
                       "; the event is: " + event_usage(spec));
    } else {
      const Field& field = argument_field(spec, pattern.arguments.size());
      pattern.arguments.push_back(token.value == kAnyArgument ? token.value
                                                              : read_value(field, token.value));
    }
  }
  return pattern;
}

void add_alternative(const Subject& subject, std::span<const Token> tokens, Trigger& trigger) {
  if (tokens.empty() || !tokens[0].key.empty()) {
    throw InputError(
        "a trigger is an event's word, set KEY or set KEY=VALUE, or several joined by |");
  }
  // A subject may have an event called `set`, as key-value stores do.
  const auto is_setting = [&](const Token& token) {
    return !token.key.empty() ||
           std::ranges::find(subject.events, "set", &EventSpec::word) == subject.events.end() ||
           std::ranges::any_of(subject.settings, [&](const SettingSpec& spec) {
             return spec.field.name == lower_case(token.value);
           });
  };
  if (lower_case(tokens[0].value) != "set" || tokens.size() != 2 || !is_setting(tokens[1])) {
    trigger.events.push_back(read_pattern(subject, tokens));
    return;
  }
  const Token& token = tokens[1];
  if (token.key.empty()) {
    // A finding's own trace must have its triggers, which catches a typo in a native name.
    const bool is_native =
        subject.native && declared_setting(subject, lower_case(token.value)) == nullptr;
    trigger.settings.push_back(
        {.key = is_native ? token.value : find_setting(subject, token.value).field.name});
  } else {
    for (auto& [key, value] : canonical_settings(subject, token.key, token.value)) {
      trigger.settings.push_back({key, std::move(value)});
    }
  }
  for (const Trigger::Setting& setting : trigger.settings) {
    const SettingSpec* spec = declared_setting(subject, setting.key);
    if (spec != nullptr && !harmless_value(trigger, *spec)) {
      throw InputError("the trigger leaves no other value of " + setting.key);
    }
  }
}

}  // namespace

bool Trigger::matches(const Event& event) const {
  return std::ranges::any_of(events,
                             [&](const Event& pattern) { return fits_pattern(pattern, event); });
}

bool Trigger::matches(const Subject& subject, std::string_view key, std::string_view value) const {
  return std::ranges::any_of(settings, [&](const Setting& setting) {
    // A declared key is a setting of its own, whatever it ends in.
    if (!is_key_of(key, setting.key) ||
        (key != setting.key && declared_setting(subject, key) != nullptr)) {
      return false;
    }
    const SettingSpec* spec = declared_setting(subject, setting.key);
    return setting.value ? value == *setting.value
                         : spec == nullptr || value != spec->default_value;
  });
}

bool Trigger::is_in(const Subject& subject, const Trace& trace) const {
  return (!bug.empty() && bug == trace.bug) ||
         std::ranges::any_of(subject.settings,
                             [&](const SettingSpec& spec) {
                               return is_triggering(*this, spec, value_in(trace, spec));
                             }) ||
         std::ranges::any_of(
             trace.settings,
             [&](const auto& each) { return matches(subject, each.first, each.second); }) ||
         std::ranges::any_of(trace.events, [&](const Event& event) { return matches(event); });
}

void Trigger::remove_from(const Subject& subject, Trace& trace) const {
  if (bug == trace.bug) trace.bug.clear();
  for (const SettingSpec& spec : subject.settings) {
    if (!is_triggering(*this, spec, value_in(trace, spec))) continue;
    trace.settings[spec.field.name] = *harmless_value(*this, spec);
  }
  std::erase_if(trace.settings, [&](const auto& each) {
    return matches(subject, each.first, each.second) &&
           declared_setting(subject, each.first) == nullptr;
  });
  std::erase_if(trace.events, [&](const Event& event) { return matches(event); });
}

Trigger read_trigger(const Subject& subject, std::string_view text) {
  const std::vector<Token> tokens = tokenize(text);
  Trigger trigger;
  for (auto first = tokens.begin();;) {
    const auto bar = std::ranges::find(first, tokens.end(), "|", &Token::value);
    add_alternative(subject, {first, bar}, trigger);
    if (bar == tokens.end()) return trigger;
    first = bar + 1;
  }
}

std::string print_trigger(const Trigger& trigger) {
  std::vector<std::string> alternatives;
  if (!trigger.bug.empty()) alternatives.push_back("bug " + trigger.bug);
  for (const auto& [key, value] : trigger.settings) {
    alternatives.push_back("set " + key + (value ? "=" + quote_value(*value) : ""));
  }
  for (const Event& pattern : trigger.events) {
    std::string& text = alternatives.emplace_back(print_event({pattern.word, pattern.arguments}));
    for (const auto& [key, value] : pattern.options) {
      text += " " + key + "=" + (value.empty() ? "" : quote_value(value));
    }
  }
  return joined(alternatives, " | ");
}

std::vector<Trigger> evident_triggers(const Subject& subject, const Trace& trace) {
  if (!trace.bug.empty()) return {{.bug = trace.bug}};
  std::vector<Trigger> triggers;
  for (const SettingSpec& spec : subject.settings) {
    if (value_in(trace, spec) == spec.default_value) continue;
    Trigger::Setting setting{.key = spec.field.name};
    if (spec.field.kind == Field::Kind::choice) setting.value = value_in(trace, spec);
    triggers.push_back({.settings = {setting}});
  }
  for (const auto& [key, value] : trace.settings) {
    if (declared_setting(subject, key) == nullptr) triggers.push_back({.settings = {{key, value}}});
  }
  for (const Event& event : trace.events) {
    const EventSpec& spec = event_spec(subject, event_spec_index(subject, event.word));
    if (spec.word == kSettle) continue;
    Trigger trigger{.events = {{.word = event.word}}};
    if (!event.arguments.empty() && spec.arguments[0].kind == Field::Kind::choice) {
      trigger.events[0].arguments = {event.arguments[0]};
    }
    if (std::ranges::find(triggers, trigger) == triggers.end()) triggers.push_back(trigger);
  }
  return triggers;
}

}  // namespace reclaimsim
