#include "sim/trace/grammar.h"

#include <fmt/core.h>

#include <algorithm>

#include "reclaimsim/native.h"
#include "sim/trace/limits.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

std::string_view name_of(const std::string& choice) { return choice; }
std::string_view name_of(const SettingSpec& setting) { return setting.field.name; }
std::string_view name_of(const auto& declared) { return declared.name; }

// The one of `all` with this name, in any letter case.
const auto& find_named(const auto& all, std::string_view what, std::string_view name) {
  for (const auto& declared : all) {
    if (name_of(declared) == name) return declared;
  }
  std::vector<std::string> names;
  for (const auto& declared : all) {
    if (lower_case(name_of(declared)) == lower_case(name)) return declared;
    names.emplace_back(name_of(declared));
  }
  throw InputError(unknown_word(what, name, names));
}

std::uint64_t read_number(const Field& field, std::string_view text) {
  const std::optional<std::uint64_t> number = parse_number(text);
  if (!number || *number < field.least || *number > field.most) {
    throw InputError(fmt::format("{} must be a whole number from {} to {}, not {}", field.name,
                                 field.least, field.most, cited(text)));
  }
  return *number;
}

void check_name(const Field& field, std::string_view text) {
  if (text.empty() && !field.may_be_empty)
    throw InputError(fmt::format("{} must not be empty", field.name));
  if (text.size() > kMostNameBytes) {
    throw InputError(
        fmt::format("{} has {} bytes; the limit is {}", field.name, text.size(), kMostNameBytes));
  }
  if (field.kind == Field::Kind::path &&
      (text[0] == '/' || text.find('/') == std::string_view::npos)) {
    throw InputError(
        fmt::format("{} must be names joined by '/', not {}", field.name, cited(text)));
  }
}

bool holds_names(const Field& field) {
  return field.kind == Field::Kind::name || field.kind == Field::Kind::path;
}

const Field& reply_field() {
  static const Field field = name_field(std::string(kReply));
  return field;
}

void check_value(const Field& field, std::string_view text) {
  if (&field == &reply_field()) return;
  if (holds_names(field)) {
    check_name(field, text);
  } else if (const std::string canonical = read_value(field, text); canonical != text) {
    throw InputError(fmt::format("{} must be spelled {}", cited(text), cited(canonical)));
  }
}

void check_argument_count(const EventSpec& spec, const Event& event) {
  const std::size_t given = event.arguments.size();
  if (given < spec.arguments.size() && spec.arguments[given].count != Field::Count::optional) {
    throw InputError(fmt::format("{} is missing; the event is: {}", spec.arguments[given].name,
                                 event_usage(spec)));
  }
  if (given > spec.arguments.size() &&
      (spec.arguments.empty() || spec.arguments.back().count != Field::Count::many)) {
    throw InputError(
        fmt::format("unexpected argument {}; the event is: {} (a name with spaces goes in quotes)",
                    cited(event.arguments[spec.arguments.size()]), event_usage(spec)));
  }
}

std::string field_usage(const Field& field, std::string_view otherwise) {
  return field.kind == Field::Kind::choice ? joined(field.choices, "|") : std::string(otherwise);
}

// Nothing for what the subject declares, and for what nobody knows.
std::optional<Values> read_native_setting(const Subject& subject, std::string_view key,
                                          std::string_view value) {
  if (!subject.native || !subject.native->read_setting) return std::nullopt;
  const SettingSpec* spec = declared_setting(subject, key);
  if (spec != nullptr && std::ranges::count(spec->field.choices, value) > 0) return std::nullopt;
  try {
    return subject.native->read_setting(key, value);
  } catch (const InputError& error) {
    throw InputError(printable(error.what()));
  }
}

void add_setting(const Subject& subject, const std::string& key, const std::string& canonical,
                 Values& settings) {
  const std::string cause = subject.cannot_set ? subject.cannot_set(key, canonical) : "";
  if (!cause.empty()) throw InputError(cause);
  const std::string& kept = settings.emplace(key, canonical).first->second;
  if (kept != canonical) {
    throw InputError(
        fmt::format("{} is set twice: to {} and to {}", key, cited(kept), cited(canonical)));
  }
}

}  // namespace

std::size_t event_spec_count(const Subject& subject) {
  return subject.events.size() + 1 + thread_event_specs(subject).size();
}

const EventSpec& event_spec(const Subject& subject, std::size_t index) {
  static const EventSpec settle{.word = std::string(kSettle),
                                .role = EventSpec::Role::check,
                                .help = "stop faults, finish background work, check for leaks"};
  const std::size_t declared = subject.events.size();
  if (index < declared) return subject.events[index];
  return index == declared ? settle : thread_event_specs(subject)[index - declared - 1];
}

std::size_t event_spec_index(const Subject& subject, std::string_view word) {
  for (std::size_t index = 0; index < subject.events.size(); ++index) {
    if (subject.events[index].word == word) return index;
  }
  if (word == kSettle) return subject.events.size();
  std::vector<std::string> words;
  for (std::size_t index = 0; index < event_spec_count(subject); ++index) {
    words.push_back(event_spec(subject, index).word);
    if (lower_case(words.back()) == lower_case(word)) return index;
  }
  throw InputError(unknown_word(subject.name + " event", word, words));
}

const Field& argument_field(const EventSpec& spec, std::size_t position) {
  return spec.arguments[std::min(position, spec.arguments.size() - 1)];
}

const Field& option_field(const EventSpec& spec, std::string_view name) {
  for (const Field& field : spec.options) {
    if (field.name == name) return field;
  }
  const auto is_reply = [](std::string_view word) { return lower_case(word) == kReply; };
  if (is_reply(name) && std::ranges::none_of(spec.options, is_reply, &Field::name)) {
    return reply_field();
  }
  return find_named(spec.options, spec.word + " option", name);
}

std::string event_usage(const EventSpec& spec) {
  std::string usage = spec.word;
  for (const Field& field : spec.arguments) {
    const std::string text = field_usage(field, field.name);
    usage += field.count == Field::Count::optional ? " [" + text + "]" : " " + text;
    if (field.count == Field::Count::many) usage += "...";
  }
  for (const Field& field : spec.options) {
    usage +=
        fmt::format(" [{}={}]", field.name, field_usage(field, holds_names(field) ? "NAME" : "N"));
  }
  return usage;
}

std::string setting_usage(const SettingSpec& setting) {
  const Field& field = setting.field;
  const std::string range = fmt::format("{}..{}", field.least, field.most);
  return field.name + "=" + field_usage(field, holds_names(field) ? "NAME" : range);
}

void check_event(const EventSpec& spec, const Event& event) {
  if (event.word != spec.word) throw InputError("the word must be spelled " + spec.word);
  check_argument_count(spec, event);
  for (std::size_t position = 0; position < event.arguments.size(); ++position) {
    check_value(argument_field(spec, position), event.arguments[position]);
  }
  for (const auto& [key, value] : event.options) {
    const Field& field = option_field(spec, key);
    if (field.name != key) throw InputError("the option must be spelled " + field.name);
    check_value(field, value);
  }
}

std::optional<std::string> take_expected_reply(const EventSpec& spec, Event& event) {
  const auto found = event.options.find(kReply);
  if (found == event.options.end() || &option_field(spec, kReply) != &reply_field()) return {};
  return std::move(event.options.extract(found).mapped());
}

void check_possible(const Subject& subject, const Event& event) {
  if (!subject.cannot) return;
  if (const std::string cause = subject.cannot(event); !cause.empty()) throw InputError(cause);
}

std::string read_value(const Field& field, std::string_view text) {
  if (&field == &reply_field()) return std::string(text);
  if (holds_names(field)) {
    check_name(field, text);
    return std::string(text);
  }
  if (field.kind == Field::Kind::choice) return find_named(field.choices, field.name, text);
  if (field.kind == Field::Kind::number) return std::to_string(read_number(field, text));
  std::string list;
  while (true) {
    const std::size_t comma = text.find(',');
    list += std::to_string(read_number(field, text.substr(0, comma)));
    if (comma == std::string_view::npos) return list;
    list += ',';
    text.remove_prefix(comma + 1);
  }
}

Event read_event(const Subject& subject, std::vector<Token> tokens) {
  if (!tokens[0].key.empty()) {
    throw InputError(
        fmt::format("a line starts with a word, not with {}; a setting is written set KEY=VALUE",
                    cited(tokens[0].key + "=")));
  }
  const EventSpec& spec = event_spec(subject, event_spec_index(subject, tokens[0].value));
  Event event{.word = spec.word};
  event.arguments.reserve(tokens.size() - 1);
  for (Token& token : std::span(tokens).subspan(1)) {
    if (token.key.empty()) {
      event.arguments.push_back(std::move(token.value));
      continue;
    }
    const Field& field = option_field(spec, token.key);
    if (!event.options.emplace(field.name, read_value(field, token.value)).second) {
      throw InputError(fmt::format("the option {} is given twice", field.name));
    }
  }
  check_argument_count(spec, event);
  for (std::size_t position = 0; position < event.arguments.size(); ++position) {
    std::string& argument = event.arguments[position];
    const Field& field = argument_field(spec, position);
    if (holds_names(field)) {
      check_name(field, argument);
    } else {
      argument = read_value(field, argument);
    }
  }
  std::optional<std::string> reply = take_expected_reply(spec, event);
  check_possible(subject, event);
  if (reply) event.options.emplace(kReply, std::move(*reply));
  return event;
}

const SettingSpec& find_setting(const Subject& subject, std::string_view key) {
  return find_named(subject.settings, subject.name + " setting", key);
}

const SettingSpec* declared_setting(const Subject& subject, std::string_view key) {
  const auto found = std::ranges::find_if(
      subject.settings, [&](const SettingSpec& spec) { return spec.field.name == key; });
  return found == subject.settings.end() ? nullptr : &*found;
}

bool is_key_of(std::string_view key, std::string_view name) {
  return key.ends_with(name) &&
         (key.size() == name.size() || key[key.size() - name.size() - 1] == '.');
}

bool reads_options(const Subject& subject) {
  return subject.native && subject.native->read_options;
}

Values canonical_settings(const Subject& subject, std::string_view key, std::string_view value) {
  if (std::optional<Values> meant = read_native_setting(subject, key, value)) return *meant;
  const Field& field = find_setting(subject, key).field;
  return {{field.name, read_value(field, value)}};
}

void read_setting(const Subject& subject, std::string_view key, std::string_view value,
                  Values& settings) {
  for (const auto& [name, canonical] : canonical_settings(subject, key, value)) {
    add_setting(subject, name, canonical, settings);
  }
}

std::string read_bug(const Subject& subject, std::string_view name) {
  if (lower_case(name) == "none") return {};
  return find_named(subject.bugs, subject.name + " bug", name).name;
}

const Subject& find_subject(std::span<const Subject> subjects, std::string_view name) {
  return find_named(subjects, "subject", name);
}

const Focus& find_focus(const Subject& subject, std::string_view name) {
  return find_named(subject.focuses, subject.name + " focus", name);
}

Setup make_setup(const Subject& subject, const Trace& header) {
  if (!header.subject.empty() && header.subject != subject.name) {
    throw InputError(fmt::format("the trace is of the subject {}, not of {}", cited(header.subject),
                                 cited(subject.name)));
  }
  for (const EventSpec& added : thread_event_specs(subject)) {
    if (std::ranges::count(subject.events, added.word, &EventSpec::word) == 0) continue;
    throw InputError(fmt::format(
        "the subject {} declares the event {}, which the harness adds for its threads: rename it",
        subject.name, added.word));
  }
  Setup setup;
  if (!header.bug.empty()) setup.bug = read_bug(subject, header.bug);
  for (const auto& [key, value] : header.settings) {
    read_setting(subject, key, value, setup.settings);
  }
  for (const SettingSpec& setting : subject.settings) {
    setup.settings.try_emplace(setting.field.name, setting.default_value);
  }
  return setup;
}

bool has_threads(const Subject& subject, const Trace& header) {
  return may_have_threads(subject) && has_threads(subject, make_setup(subject, header));
}

}  // namespace reclaimsim
