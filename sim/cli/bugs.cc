#include <fmt/core.h>

#include "sim/cli/invocation.h"
#include "sim/report/json.h"

namespace reclaimsim {
namespace {

int list_bugs(const Invocation& invocation) {
  const std::span<const Subject> subjects =
      invocation.has("--subject") ? std::span(&invocation.subject(), 1) : invocation.subjects;
  std::string text;
  for (const Subject& subject : subjects) {
    for (const PlantedBug& bug : subject.bugs) {
      const std::string source = subject.name + (bug.origin.empty() ? "" : "; " + bug.origin);
      text += fmt::format("{} {}\n    {}\n", bug.name, invocation.style.faint("(" + source + ")"),
                          bug.summary);
    }
  }
  invocation.print(text.empty() ? "There are no planted bugs.\n" : text);
  invocation.write_output("--json", bugs_json(subjects));
  return kExitHeld;
}

}  // namespace

Command bugs_command() {
  return {.name = "bugs",
          .summary = "List the planted bugs that --bug can switch on",
          .options = {{"--subject", "NAME", "Only those of this subject"}},
          .examples = {"bugs", "bugs --json -"},
          .run = list_bugs};
}

}  // namespace reclaimsim
