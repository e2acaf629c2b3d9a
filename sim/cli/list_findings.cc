#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "sim/cli/files.h"
#include "sim/cli/installed.h"
#include "sim/cli/known.h"
#include "sim/cli/usage_options.h"
#include "sim/report/catalogue.h"
#include "sim/search/interrupt.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// A build may leave out some of the subjects that they are about.
std::vector<std::string> installed_paths(const Invocation& invocation) {
  const std::optional<std::filesystem::path> folder = installed_findings();
  if (!folder) throw InputError("no findings are installed with this program; name a PATH");
  std::vector<std::string> paths = trace_paths({*folder});
  std::erase_if(paths, [&](const std::string& path) {
    const std::string text = read_file(path);
    return std::ranges::none_of(invocation.subjects, [&](const Subject& subject) {
      return text.find("\nsubject " + subject.name + "\n") != std::string::npos;
    });
  });
  return paths;
}

const Subject& subject_to_judge(const Invocation& invocation, std::span<const KnownBug> bugs) {
  if (invocation.has("--subject") || invocation.has("--options-file")) return invocation.subject();
  for (const KnownBug& bug : bugs) {
    if (bug.trace.subject != bugs[0].trace.subject) {
      throw InputError("these findings are of several subjects; choose one with --subject");
    }
  }
  return bugs.empty() ? invocation.subject()
                      : find_subject(invocation.subjects, bugs[0].trace.subject);
}

// False if the program was interrupted.
bool add_verdicts(const Invocation& invocation, const Subject& subject, const Usage& usage,
                  std::span<CatalogueEntry> entries) {
  constexpr Seconds kShortTraces{1};
  Worker worker(subject, invocation.duration("--hang-after").value_or(kShortTraces));
  for (CatalogueEntry& entry : entries) {
    invocation.show_progress("trying " + printable(entry.name()));
    entry.verdict = judge_applicability(subject, entry.bug, usage, worker);
    if (!entry.verdict) return false;
  }
  return true;
}

// What the verdicts rest on.
std::string verdict_remarks(const Invocation& invocation, const Subject& subject,
                            const Usage& usage) {
  std::string text =
      fmt::format("The verdicts are for {}, and for a store that has always had these options.\n",
                  printable(subject.system.empty() ? subject.name : subject.system));
  for (const std::string& remark : usage.configuration.remarks) {
    text += fmt::format("{} options-file: {}\n", invocation.style.bad("NOT CHECKED"),
                        printable(remark));
  }
  return text;
}

int list_findings(const Invocation& invocation) {
  std::vector<KnownBug> bugs = load_findings(
      invocation, invocation.has("PATH") ? invocation.values("PATH") : installed_paths(invocation));
  const bool judges =
      invocation.has("--options-file") || invocation.has("--set") || invocation.has("--without");
  if (judges) std::erase_if(bugs, std::mem_fn(&KnownBug::is_foreign));
  const Subject* const subject =
      judges || invocation.has("--subject") ? &subject_to_judge(invocation, bugs) : nullptr;
  std::vector<CatalogueEntry> entries;
  for (KnownBug& bug : bugs) {
    if (subject == nullptr || bug.trace.subject == subject->name)
      entries.push_back({std::move(bug)});
  }
  std::ranges::sort(entries, {}, [](const CatalogueEntry& entry) {
    return std::tuple(entry.bug.head.rank(), !entry.bug.head.apart.empty(), entry.bug.path);
  });

  std::string remarks;
  if (judges) {
    if (entries.empty())
      throw InputError("none of these findings is of the subject " + subject->name);
    Usage usage = read_usage(invocation, *subject);
    if (!invocation.has("--options-file"))
      usage.configuration.variants = {invocation.settings(*subject)};
    const InterruptScope interruptible;
    if (!add_verdicts(invocation, *subject, usage, entries)) return 128 + interruption();
    remarks = verdict_remarks(invocation, *subject, usage);
  }
  invocation.print(catalogue_text(entries, invocation.style) + remarks);
  invocation.write_output("--json", catalogue_json(entries));
  return kExitHeld;
}

}  // namespace

Command findings_command() {
  return {.name = "findings",
          .summary = "List known findings, and say which of them can strike your configuration",
          .options = {{"PATH", "", "Findings, or folders of them (the installed ones)", true, true},
                      {"--subject", "NAME", "Only those of this subject"},
                      options_file_option(),
                      {"--set", "KEY=VALUE", "A setting that you always have; may repeat", true},
                      {"--without", "WORD", "An event that you never make; may repeat", true},
                      {"--hang-after", "TIME",
                       "An event that computes or blocks this long is a hang (1s)"}},
          .examples = {"findings my-findings",
                       "findings --options-file db/OPTIONS-000007 --without secondary"},
          .run = list_findings};
}

}  // namespace reclaimsim
