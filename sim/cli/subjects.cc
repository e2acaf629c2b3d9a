#include <fmt/core.h>

#include "sim/cli/invocation.h"
#include "sim/report/json.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::string entry_text(std::string_view term, std::string_view meaning) {
  constexpr std::size_t kTermWidth = 38;
  if (meaning.empty()) return fmt::format("  {}\n", term);
  if (term.size() <= kTermWidth) return fmt::format("  {:{}}  {}\n", term, kTermWidth, meaning);
  return fmt::format("  {}\n  {:{}}  {}\n", term, "", kTermWidth, meaning);
}

std::string description(const Subject& subject) {
  std::string text = fmt::format("{}: {}\n\nEvents:\n", subject.name, subject.summary);
  for (std::size_t index = 0; index < event_spec_count(subject); ++index) {
    text += entry_text(event_usage(event_spec(subject, index)), event_spec(subject, index).help);
  }
  if (!subject.settings.empty()) text += "\nSettings:\n";
  for (const SettingSpec& setting : subject.settings) {
    text += entry_text(setting_usage(setting),
                       fmt::format("{} (default {})", setting.help, setting.default_value));
  }
  if (!subject.focuses.empty()) text += "\nFocuses:\n";
  for (const Focus& focus : subject.focuses) text += entry_text(focus.name, focus.summary);
  if (!subject.scopes.empty()) text += "\nScopes:\n";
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
          .summary = "List the subjects with their events, settings, focuses and scopes",
          .options = {{"--subject", "NAME", "Only this one"}},
          .examples = {"subjects", "subjects --json -"},
          .run = describe_subjects};
}

}  // namespace reclaimsim
