// Something that a known bug needs in a trace: certain events, or a setting.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/trace.h"

namespace reclaimsim {

// It is in a trace if any one of its alternatives is.
struct Trigger {
  struct Setting {
    std::string key;
    std::optional<std::string> value = {};  // or any but the default

    friend bool operator==(const Setting&, const Setting&) = default;
  };

  // Each has a word, its first arguments ("*" for any), and options (empty for any value).
  std::vector<Event> events = {};
  std::vector<Setting> settings = {};
  std::string bug = {};

  [[nodiscard]] bool matches(const Event& event) const;
  [[nodiscard]] bool matches(const Subject& subject, std::string_view key,
                             std::string_view value) const;
  [[nodiscard]] bool is_in(const Subject& subject, const Trace& trace) const;
  void remove_from(const Subject& subject, Trace& trace) const;

  friend bool operator==(const Trigger&, const Trigger&) = default;
};

// Such as "ingest | fault disk-full | set style=fifo". Throws InputError.
Trigger read_trigger(const Subject& subject, std::string_view text);

// As read_trigger() takes it.
std::string print_trigger(const Trigger& trigger);

// For a trace that names none: its planted bug, or else each of its settings and sorts of event.
std::vector<Trigger> evident_triggers(const Subject& subject, const Trace& trace);

}  // namespace reclaimsim
