#pragma once

#include <iosfwd>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reclaimsim/subject.h"
#include "sim/cli/command.h"
#include "sim/cli/progress.h"
#include "sim/report/text.h"

namespace reclaimsim {

// One use of a command. Whatever reads an option throws InputError for a bad value.
struct Invocation {
  std::span<const Subject> subjects;  // under --against, the adapter's comes first
  std::string program;                // as it was called, for commands that we print
  std::string command = {};
  std::map<std::string, std::vector<std::string>, std::less<>> given = {};
  std::ostream* text = nullptr;        // for people; standard error under `--json -`
  std::ostream* data = nullptr;        // standard output
  std::ostream* complaints = nullptr;  // standard error
  Progress* progress = nullptr;
  Style style = {};
  const Subject* replaced = nullptr;    // under --against, the first subject as it was built
  mutable bool reports_are_old = true;  // what lies at --json and --junit is not this command's

  [[nodiscard]] bool has(std::string_view option) const { return given.contains(option); }
  [[nodiscard]] std::vector<std::string> values(std::string_view option) const;
  [[nodiscard]] std::optional<std::string> value(std::string_view option) const;
  [[nodiscard]] std::optional<std::uint64_t> number(std::string_view option, std::uint64_t least,
                                                    std::uint64_t most) const;
  [[nodiscard]] std::optional<Seconds> duration(std::string_view option) const;
  // The options among these that are given, with their values, as words of a command.
  [[nodiscard]] std::vector<std::string> repeated(std::initializer_list<const char*> options) const;
  void refuse_together(std::string_view option, std::string_view other) const;

  // The adapter's; or from --subject; or else the one that has the --bug, --focus or --scope, or
  // takes the --options-file; or else the first.
  [[nodiscard]] const Subject& subject() const;
  // Whether this is `run --store both`, which fixes no setting.
  [[nodiscard]] bool both_stores(const Subject& subject) const;
  // From --jobs.
  [[nodiscard]] std::uint64_t jobs() const;
  // From --set and --store.
  [[nodiscard]] Values settings(const Subject& subject) const;
  // From --bug, which may be "none".
  [[nodiscard]] std::string bug(const Subject& subject, const std::string& otherwise = {}) const;
  // From --hang-after.
  [[nodiscard]] Seconds hang_limit() const;
  // From --shrink-time.
  [[nodiscard]] Seconds shrink_time() const;

  void print(std::string_view lines) const;
  // On standard error, after the program's name.
  void complain(std::string_view message) const;
  void show_progress(std::string line) const;
  // Writes to where the option points, if it is given; "-" is standard output.
  void write_output(std::string_view option, std::string_view content) const;
};

}  // namespace reclaimsim
