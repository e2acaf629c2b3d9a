// A trace is a whole run as text: settings, then events. docs/trace-format.md has the format.
#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "reclaimsim/subject.h"

namespace reclaimsim {

struct Trace {
  std::string subject;
  Values settings = {};
  std::string bug = {};
  std::vector<Event> events = {};

  friend bool operator==(const Trace&, const Trace&) = default;
};

// Bad input from a user. The message names the cause, and the file and line where there is one.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A fault of the harness, of an adapter or of the installation. Thrown from a world, it ends the
// command with status 3, and is never taken for a failure of the code under test.
class HarnessError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Checks `bytes` against the grammar of its subject, which is the first of `subjects` unless the
// header names another. Throws InputError.
Trace parse_trace(std::string_view bytes, std::string_view file_name,
                  std::span<const Subject> subjects);

std::string print_trace(const Trace& trace);
std::string print_event(const Event& event);

}  // namespace reclaimsim
