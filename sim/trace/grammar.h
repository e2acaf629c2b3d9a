// Checks against what a subject declares. What people type is first made canonical (the declared
// letter case, no leading zeros), so that worlds and digests see one spelling. Everything here that
// checks or looks up throws InputError.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/trace.h"
#include "sim/trace/tokens.h"

namespace reclaimsim {

constexpr std::string_view kSettle = "settle";

// The option that every event has, unless its subject declares one of that name.
constexpr std::string_view kReply = "reply";

// The subject's events are numbered as declared, and `settle` and any for threads come after them.
std::size_t event_spec_count(const Subject& subject);
const EventSpec& event_spec(const Subject& subject, std::size_t index);
std::size_t event_spec_index(const Subject& subject, std::string_view word);

// The field of an argument of an event that fits `spec`.
const Field& argument_field(const EventSpec& spec, std::size_t position);
const Field& option_field(const EventSpec& spec, std::string_view name);

// Such as "put B/KEY [blocks=N]".
std::string event_usage(const EventSpec& spec);
// Such as "batch=1..100".
std::string setting_usage(const SettingSpec& setting);

// Accepts only the canonical spelling.
void check_event(const EventSpec& spec, const Event& event);

// Removes `reply=TEXT` from the event, and returns TEXT.
std::optional<std::string> take_expected_reply(const EventSpec& spec, Event& event);

// Asks Subject::cannot.
void check_possible(const Subject& subject, const Event& event);

// The canonical spelling of a value.
std::string read_value(const Field& field, std::string_view text);

// The canonical event of one line.
Event read_event(const Subject& subject, std::vector<Token> tokens);

const SettingSpec& find_setting(const Subject& subject, std::string_view key);
// Null for one that only Native::read_setting knows.
const SettingSpec* declared_setting(const Subject& subject, std::string_view key);
// Whether `key` is the setting `name`, for the whole system or, as PART.NAME, for a part of it.
bool is_key_of(std::string_view key, std::string_view name);

// Whether it takes --options-file.
bool reads_options(const Subject& subject);

// What key=value stands for: mostly one setting.
Values canonical_settings(const Subject& subject, std::string_view key, std::string_view value);

// Adds the canonical form of key=value to `settings`. Refuses a second, different value.
void read_setting(const Subject& subject, std::string_view key, std::string_view value,
                  Values& settings);

// The declared name, or nothing for "none".
std::string read_bug(const Subject& subject, std::string_view name);

const Subject& find_subject(std::span<const Subject> subjects, std::string_view name);
const Focus& find_focus(const Subject& subject, std::string_view name);

// The header's bug and settings, checked, with defaults for the rest.
Setup make_setup(const Subject& subject, const Trace& header);
bool has_threads(const Subject& subject, const Trace& header);

}  // namespace reclaimsim
