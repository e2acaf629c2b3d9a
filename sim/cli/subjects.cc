#include <fmt/core.h>

#include "sim/cli/invocation.h"
#include "sim/report/json.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// Breaks after a blank or a '|'. The lines after the first are indented.
std::string wrapped(std::string_view text, std::size_t indent) {
  constexpr std::size_t kLineWidth = 100;
  std::string lines;
  for (std::size_t room = kLineWidth; text.size() > room; room = kLineWidth - indent) {
    const std::size_t gap = text.find_last_of(" |", room - 1);
    if (gap == std::string_view::npos) break;
    const std::size_t length = text[gap] == ' ' ? gap : gap + 1;
    lines += fmt::format("{}\n{:{}}", text.substr(0, length), "", indent);
    text.remove_prefix(gap + 1);
  }
  return lines.append(text) + "\n";
}

std::string entry_text(std::string_view term, std::string_view meaning) {
  constexpr std::size_t kTermWidth = 38;
  const bool fits = term.size() <= kTermWidth && !meaning.empty();
  std::string text = fits ? "" : wrapped(fmt::format("  {}", term), 6);
  if (meaning.empty()) return text;
  return text + wrapped(fmt::format("  {:{}}  {}", fits ? term : "", kTermWidth, trimmed(meaning)),
                        kTermWidth + 4);
}

std::string description(const Subject& subject) {
  std::string text =
      wrapped(fmt::format("{}: {}", subject.name, subject.summary), 2) + "\nEvents:\n";
  for (std::size_t index = 0; index < event_spec_count(subject); ++index) {
    text += entry_text(event_usage(event_spec(subject, index)), event_spec(subject, index).help);
  }
  if (!subject.settings.empty()) text += "\nSettings:\n";
  for (const SettingSpec& setting : subject.settings) {
    text += entry_text(setting_usage(setting),
                       fmt::format("{} (default {})", setting.help, setting.default_value));
  }
  if (!subject.focuses.empty()) text += "\nFocuses, which are mixes of events for `run --focus`:\n";
  for (const Focus& focus : subject.focuses) text += entry_text(focus.name, focus.summary);
  if (!subject.scopes.empty()) text += "\nScopes, which are small worlds for `explore --scope`:\n";
  for (const Scope& scope : subject.scopes) text += entry_text(scope.name, scope.summary);
  return text;
}

int describe_subjects(const Invocation& invocation) {
  const std::span<const Subject> subjects =
      invocation.has("--subject") ? std::span(&invocation.subject(), 1) : invocation.subjects;
  std::vector<std::string> descriptions;
  for (const Subject& subject : subjects) descriptions.push_back(description(subject));
  invocation.print(joined(descriptions, "\n"));
  invocation.write_output("--json", subjects_json(subjects));
  return kExitHeld;
}

}  // namespace

Command subjects_command() {
  return {.name = "subjects",
          .summary = "List what can be tested, with its events and settings",
          .options = {{"--subject", "NAME", "Only this one"}},
          .examples = {"subjects", "subjects --json -"},
          .run = describe_subjects};
}

}  // namespace reclaimsim
