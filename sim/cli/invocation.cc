#include "sim/cli/invocation.h"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <charconv>
#include <ostream>

#include "sim/cli/files.h"
#include "sim/search/stores.h"
#include "sim/shrink/shrink.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// The first subject whose `list` has this name. Refuses a name that none has.
const Subject& owner_of(std::span<const Subject> subjects, auto list, std::string_view what,
                        std::string_view name) {
  std::vector<std::string> names;
  for (const Subject& subject : subjects) {
    for (const auto& declared : subject.*list) {
      if (lower_case(declared.name) == lower_case(name)) return subject;
      names.push_back(declared.name);
    }
  }
  throw InputError(unknown_word(what, name, names));
}

// Nothing unless it is a number with an optional unit.
std::optional<Seconds> parse_duration(std::string_view text) {
  const std::string typed = lower_case(text);
  const std::map<std::string, double> units = {{"", 1},     {"ms", 0.001}, {"s", 1},    {"m", 60},
                                               {"min", 60}, {"h", 3600},   {"d", 86400}};
  double amount = 0;
  const char* const end = typed.data() + typed.size();
  const auto parsed = std::from_chars(typed.data(), end, amount, std::chars_format::fixed);
  const auto unit = units.find(std::string(parsed.ptr, end));
  if (parsed.ec != std::errc() || unit == units.end() || !(amount >= 0 && amount < 1e9))
    return std::nullopt;
  return Seconds(amount * unit->second);
}

}  // namespace

std::vector<std::string> Invocation::values(std::string_view option) const {
  const auto found = given.find(option);
  return found == given.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Invocation::value(std::string_view option) const {
  if (!has(option)) return std::nullopt;
  return values(option).back();
}

std::optional<std::uint64_t> Invocation::number(std::string_view option, std::uint64_t least,
                                                std::uint64_t most) const {
  if (!has(option)) return std::nullopt;
  const std::optional<std::uint64_t> number = parse_number(*value(option));
  if (!number || *number < least || *number > most) {
    throw InputError(fmt::format("{} must be a whole number from {} to {}, not {}", option, least,
                                 most, cited(*value(option))));
  }
  return number;
}

std::optional<Seconds> Invocation::duration(std::string_view option) const {
  if (!has(option)) return std::nullopt;
  const std::optional<Seconds> time = parse_duration(*value(option));
  if (!time || *time == Seconds(0)) {
    throw InputError(
        fmt::format("{} must be a time above zero, such as 500ms, 30s, 10m or 2h, not {}", option,
                    cited(*value(option))));
  }
  return time;
}

std::vector<std::string> Invocation::repeated(std::initializer_list<const char*> options) const {
  std::vector<std::string> words;
  for (const char* option : options) {
    for (const std::string& typed : values(option)) words.insert(words.end(), {option, typed});
  }
  return words;
}

void Invocation::refuse_together(std::string_view option, std::string_view other) const {
  if (has(option) && has(other)) {
    throw InputError(fmt::format("{} and {} cannot be used together", option, other));
  }
}

const Subject& Invocation::subject() const {
  if (subjects.empty()) throw InputError("this program was built without a subject");
  if (replaced != nullptr) return subjects[0];
  if (has("--subject")) return find_subject(subjects, *value("--subject"));
  if (const std::string bug = value("--bug").value_or("none"); lower_case(bug) != "none") {
    return owner_of(subjects, &Subject::bugs, "bug", bug);
  }
  if (has("--focus")) return owner_of(subjects, &Subject::focuses, "focus", *value("--focus"));
  if (has("--scope")) return owner_of(subjects, &Subject::scopes, "scope", *value("--scope"));
  const auto configurable = std::ranges::find_if(subjects, reads_options);
  return has("--options-file") && configurable != subjects.end() ? *configurable : subjects[0];
}

bool Invocation::both_stores(const Subject& subject) const {
  return command == "run" && has_quick_store(subject) &&
         lower_case(value("--store").value_or("")) == "both";
}

std::uint64_t Invocation::jobs() const {
  constexpr std::uint64_t kMostJobs = 256;
  // A container often sees all of its host's processors, and may use few of them.
  constexpr int kMostByDefault = 8;
  if (const std::optional<std::uint64_t> asked = number("--jobs", 1, kMostJobs)) return *asked;
  cpu_set_t usable;
  // Each worker would start an adapter, and a system may bring threads of its own.
  if (has("--against") || sched_getaffinity(0, sizeof usable, &usable) != 0) return 1;
  return std::clamp(CPU_COUNT(&usable), 1, kMostByDefault);
}

Values Invocation::settings(const Subject& subject) const {
  Values settings;
  for (const std::string& setting : values("--set")) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) {
      throw InputError("--set takes KEY=VALUE, not " + cited(setting));
    }
    read_setting(subject, setting.substr(0, equals), setting.substr(equals + 1), settings);
  }
  if (has("--store") && !both_stores(subject)) {
    if (std::none_of(subject.settings.begin(), subject.settings.end(),
                     [](const SettingSpec& setting) { return setting.field.name == "store"; })) {
      throw InputError(fmt::format("--store: the subject {} has no setting 'store'", subject.name));
    }
    read_setting(subject, "store", *value("--store"), settings);
  }
  return settings;
}

std::string Invocation::bug(const Subject& subject, const std::string& otherwise) const {
  if (!has("--bug")) return otherwise;
  const std::string name = *value("--bug");
  try {
    return read_bug(subject, name);
  } catch (const InputError&) {
    if (replaced != nullptr) throw;
    throw InputError(fmt::format("the bug {} is planted in the subject {}, not in {}", cited(name),
                                 owner_of(subjects, &Subject::bugs, "bug", name).name,
                                 subject.name));
  }
}

Seconds Invocation::hang_limit() const {
  return duration("--hang-after").value_or(kDefaultHangLimit);
}

Seconds Invocation::shrink_time() const {
  if (!has("--shrink-time")) return kDefaultShrinkTime;
  const std::optional<Seconds> time = parse_duration(*value("--shrink-time"));
  if (!time) {
    throw InputError("--shrink-time must be 0 or a time, such as 500ms, 30s or 10m, not " +
                     cited(*value("--shrink-time")));
  }
  constexpr Seconds kAsGoodAsEndless{1e8};
  return std::min(*time, kAsGoodAsEndless);
}

void Invocation::print(std::string_view lines) const {
  if (progress != nullptr) progress->erase();
  *text << lines << std::flush;
}

void Invocation::complain(std::string_view message) const {
  if (progress != nullptr) progress->erase();
  *complaints << std::filesystem::path(program).filename().string() << ": " << message << "\n"
              << std::flush;
}

void Invocation::show_progress(std::string line) const {
  if (progress != nullptr) progress->set(std::move(line));
}

void Invocation::write_output(std::string_view option, std::string_view content) const {
  if (!has(option)) return;
  if (*value(option) == "-") {
    *data << content << std::flush;
    if (data->fail()) throw InputError(fmt::format("{}: cannot write to standard output", option));
  } else {
    replace_file(*value(option), content);
  }
}

}  // namespace reclaimsim
