// Events, settings and their grammar. A subject declares its grammar once; the harness uses it to
// check traces, to suggest words for typos, to print help and to simplify failures.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim {

// Named values: an event's options, or a run's settings.
using Values = std::map<std::string, std::string, std::less<>>;

// One line of a trace: `word argument... option=value...`.
struct Event {
  std::string word;
  std::vector<std::string> arguments = {};
  Values options = {};

  // The argument at `position`; empty when an optional one is absent.
  [[nodiscard]] std::string_view argument(std::size_t position) const;
  [[nodiscard]] std::string_view option(std::string_view name, std::string_view absent = {}) const;
  [[nodiscard]] std::uint64_t number(std::string_view name, std::uint64_t absent) const;

  friend bool operator==(const Event&, const Event&) = default;
};

// Read values that the grammar has already checked.
std::uint64_t to_number(std::string_view text);
std::vector<std::uint64_t> to_numbers(std::string_view text);

// An argument, an option or a setting.
struct Field {
  enum class Kind {
    name,     // any non-empty text; the shrinker renames it throughout a trace
    path,     // two or more names joined by '/', of which the first is not empty
    number,   // decimal, from `least` to `most`
    numbers,  // such numbers joined by commas
    choice,   // one of `choices`, in any letter case; the simplest comes first
  };
  enum class Count { one, optional, many };  // `many` is one or more; both only for last arguments

  std::string name;
  Kind kind = Kind::name;
  Count count = Count::one;
  std::vector<std::string> choices = {};
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  bool may_be_empty = false;  // of a name
};

Field name_field(std::string name, Field::Count count = Field::Count::one);
Field path_field(std::string name);
Field number_field(std::string name, std::uint64_t least, std::uint64_t most);
Field numbers_field(std::string name, std::uint64_t least, std::uint64_t most);
Field choice_field(std::string name, std::vector<std::string> choices,
                   Field::Count count = Field::Count::one);

struct EventSpec {
  // Decides the event's lane in the picture of a failure. A background event whose first argument
  // is a choice gets the lane of that name.
  enum class Role { request, background, fault, check };

  std::string word;
  std::vector<Field> arguments = {};
  std::vector<Field> options = {};  // all optional
  Role role = Role::request;
  std::string help = {};
};

struct SettingSpec {
  Field field;
  std::string default_value;  // part of the trace format: a trace that omits the setting gets this
  std::string help = {};
};

}  // namespace reclaimsim
