#include "sim/report/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::string painted(bool colour, std::string_view code, std::string_view text) {
  return colour ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
}

std::string shell_word(const std::string& word) {
  constexpr std::string_view kSafe =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
  if (!word.empty() && word.find_first_not_of(kSafe) == std::string::npos) return word;
  // Only $'...' can spell control characters and stray bytes in printable text.
  const bool plain = printable(word) == word;
  std::string inside;
  for (const char byte : word) {
    if (byte == '\'') {
      inside += plain ? R"('\'')" : R"(\')";
    } else {
      inside.append(byte == '\\' && !plain ? 2 : 1, byte);
    }
  }
  return fmt::format("{}'{}'", plain ? "" : "$", printable(inside));
}

// One long line should not push the next column of all others far to the right.
std::size_t column_width(std::span<const std::string> lines) {
  constexpr std::size_t kWidestColumn = 44;
  std::size_t width = 1;
  for (const std::string& line : lines) {
    if (line.size() <= kWidestColumn) width = std::max(width, line.size());
  }
  return width;
}

// Stories speak of events by their numbers, so each has its own as a comment.
std::string indented_trace(const std::string& trace_text, std::size_t events) {
  constexpr std::size_t kShownLines = 80;
  std::vector<std::string> lines;
  std::istringstream stream(trace_text);
  for (std::string line; std::getline(stream, line);) {
    if (!lines.empty() || !line.starts_with("format ")) lines.push_back(printable(line));
  }
  const std::size_t header_lines = lines.size() - std::min(events, lines.size());
  const std::size_t shown = std::min(lines.size(), kShownLines);
  const std::size_t width =
      column_width(std::span(lines).first(shown).subspan(std::min(header_lines, shown)));
  std::string text;
  for (std::size_t index = 0; index < shown; ++index) {
    text += index < header_lines
                ? fmt::format("    {}\n", lines[index])
                : fmt::format("    {:{}}  # {}\n", lines[index], width, index - header_lines + 1);
  }
  if (lines.size() > shown) text += fmt::format("    ... {} more lines\n", lines.size() - shown);
  return text;
}

std::string table_text(const HitTable& table) {
  std::size_t label_width = 0;
  for (const std::string& row : table.rows) label_width = std::max(label_width, row.size());
  std::vector<std::string> lines = {std::string(label_width, ' ')};
  for (const std::string& row : table.rows) {
    lines.push_back(fmt::format("{:{}}", row, label_width));
  }
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    std::vector<std::string> cells = {table.columns[column]};
    std::size_t width = cells[0].size();
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      cells.push_back(std::to_string(table.cells[row * table.columns.size() + column]));
      width = std::max(width, cells.back().size());
    }
    for (std::size_t line = 0; line < lines.size(); ++line) {
      lines[line] += fmt::format("  {:>{}}", cells[line], width);
    }
  }
  return joined(lines, "\n") + "\n";
}

}  // namespace

std::string Style::good(std::string_view text) const { return painted(colour, "1;32", text); }
std::string Style::bad(std::string_view text) const { return painted(colour, "1;31", text); }
std::string Style::faint(std::string_view text) const { return painted(colour, "2", text); }

std::string explanation(const Finding& finding, Style style, bool with_trace) {
  std::string text = fmt::format("{}: {}\n", style.bad("FAILED " + finding.failure.property),
                                 printable(finding.failure.message));
  if (with_trace) {
    std::string source = counted(finding.events, "event");
    if (finding.full_events > finding.events) {
      source += fmt::format(", shrunk from {}", finding.full_events);
    }
    if (finding.seed) source = fmt::format("Seed {}: {}", *finding.seed, source);
    if (finding.count > 1) source += fmt::format(" ({} seeds fail this way)", finding.count);
    if (!finding.cause.empty() && finding.compared < finding.count) {
      source += fmt::format("; {} of them were not shrunk, and may have other causes",
                            finding.count - finding.compared);
    }
    text += fmt::format("\n  {}\n\n{}", source, indented_trace(finding.trace_text, finding.events));
  }
  if (!finding.failure.story.empty()) text += "\n";
  for (const std::string& line : finding.failure.story) text += "  " + printable(line) + "\n";
  if (!with_trace) return text;
  text += "\n";
  if (!finding.remark.empty()) text += "  " + printable(finding.remark) + "\n";
  if (finding.tries > 0) {
    text += fmt::format("  It came back in {} of {} replays.\n", finding.came_back, finding.tries);
  }
  if (finding.beside_stray_thread) {
    text +=
        "  A thread ran outside the simulation, so this is not reproducible: a replay may pass.\n";
  }
  if (!finding.command.empty()) {
    const char* label = finding.beside_stray_thread ? "Try again" : "Reproduce";
    text += fmt::format("  {}: {}\n", label, finding.command);
  }
  if (!finding.picture_path.empty())
    text += "  Picture:   " + printable(finding.picture_path) + "\n";
  if (finding.seed) text += style.faint("  Whole run: " + finding.seed_command) + "\n";
  return text;
}

std::string account(std::span<const ReplayedStep> steps, const std::optional<Failure>& failure,
                    Style style) {
  std::vector<std::string> events;
  for (const ReplayedStep& step : steps) events.push_back(step.event);
  const std::size_t width = column_width(events);
  const std::size_t digits = std::to_string(steps.size()).size();
  std::string text;
  for (std::size_t index = 0; index < steps.size(); ++index) {
    std::string reply = printable(steps[index].step.reply);
    if (failure && index + 1 == steps.size()) {
      reply += (reply.empty() ? "" : "  ") + style.bad("<- " + failure->property);
    }
    std::string margin = fmt::format("{:4}  ", steps[index].line);
    if (failure) margin += fmt::format("#{:<{}}  ", index + 1, digits);
    text += style.faint(margin);
    text += reply.empty() ? events[index] : fmt::format("{:{}}  {}", events[index], width, reply);
    text += "\n";
    for (const std::string& note : steps[index].step.notes) {
      text += style.faint(std::string(margin.size() + 4, ' ') + printable(note)) + "\n";
    }
  }
  return text;
}

std::string coverage(const Report& report) {
  std::string text;
  if (!report.table.cells.empty()) text += table_text(report.table) + "\n";
  if (report.probes.empty()) return text;
  const std::vector<std::string> unreached = report.unreached_probes();
  text += fmt::format("Reached {} of {}", report.probes.size() - unreached.size(),
                      counted(report.probes.size(), "probe"));
  // A focus never meant to reach them all.
  if (unreached.empty() || report.options.contains("focus")) return text + ".\n";
  return text + ". Never reached: " + joined(unreached, ", ") + "\n";
}

std::string known_words(const Report& report, const KnownCount& known) {
  if (!known.fails && known.count == 0) return known.remark;
  const std::string words = counted(known.count, report.command == "replay" ? "trace" : "seed");
  return known.remark.empty() ? words : words + "; " + known.remark;
}

std::string summary(const Report& report, Style style) {
  std::string text;
  std::uint64_t known_failures = 0;
  for (const KnownCount& known : report.known) {
    known_failures += known.count;
    // A replay has named the finding beside each trace that it ended.
    if (known.remark.empty() && (known.count == 0 || report.command == "replay")) continue;
    text +=
        fmt::format("known {}: {}\n", printable(known.path), printable(known_words(report, known)));
  }
  for (const auto& [property, reason] : report.unchecked) {
    text += fmt::format("{} {}: {}\n", style.bad("NOT CHECKED"), printable(property),
                        printable(reason));
  }
  for (const std::string& error : report.errors) {
    text += fmt::format("{}: {}\n", style.bad("HARNESS ERROR"), printable_lines(error));
  }
  if (report.search) return text + search_summary(report, style);
  if (report.lacks_required_probes()) {
    std::vector<std::string> missing = report.unreached_probes();
    for (std::string& cell : report.empty_cells()) missing.push_back(std::move(cell));
    text += fmt::format("--require-probes: no hit for {}\n", joined(missing, ", "));
  }
  const bool of_seeds = report.command == "run" || report.command == "merge";
  const std::string verdict = report.ok()      ? style.good("ok")
                              : report.partial ? style.bad("PARTIAL (interrupted)")
                                               : style.bad("FAILED");
  text += fmt::format("{}: {}, {} in {:.1f} s", verdict,
                      counted(report.seeds, of_seeds ? "seed" : "trace"),
                      counted(report.events, "event"), report.seconds);
  if (report.command == "run" && report.search_seconds >= 0.5) {
    text += fmt::format(" ({:.0f} events/s)",
                        static_cast<double>(report.events) / report.search_seconds);
  }
  if (!report.system.empty()) text += " on " + printable(report.system);
  if (known_failures > 0) text += ", " + counted(known_failures, "known failure");
  return text + ", digest " + to_hex(report.digest) + "\n";
}

std::string shell_command(std::span<const std::string> words) {
  std::vector<std::string> quoted;
  for (const std::string& word : words) quoted.push_back(shell_word(word));
  return joined(quoted, " ");
}

}  // namespace reclaimsim
