// Reports for people to read.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sim/report/report.h"

namespace reclaimsim {

struct Style {
  bool colour = false;

  [[nodiscard]] std::string good(std::string_view text) const;
  [[nodiscard]] std::string bad(std::string_view text) const;
  [[nodiscard]] std::string faint(std::string_view text) const;
};

// The property, the trace if `with_trace`, the story, and the command that reproduces it.
std::string explanation(const Finding& finding, Style style, bool with_trace = true);

// Each event with its line in the file, its reply and its notes; after a failure, its number too.
std::string account(std::span<const ReplayedStep> steps, const std::optional<Failure>& failure,
                    Style style);

// Such as "3 seeds", or why the finding excuses nothing.
std::string known_words(const Report& report, const KnownCount& known);

// The focus's table, the probes never reached, and the totals.
std::string coverage(const Report& report);
std::string summary(const Report& report, Style style);
std::string search_summary(const Report& report, Style style);

// A command line that a shell reads back as these words.
std::string shell_command(std::span<const std::string> words);

}  // namespace reclaimsim
