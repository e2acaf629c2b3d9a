#include <fmt/core.h>

#include <map>

#include "sim/cli/files.h"
#include "sim/cli/findings.h"
#include "sim/cli/installed.h"
#include "sim/cli/known.h"
#include "sim/cli/outputs.h"
#include "sim/cli/trace_file.h"
#include "sim/cli/usage_options.h"
#include "sim/picture/page.h"
#include "sim/search/interrupt.h"
#include "sim/search/triage.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

void check_keep_directory(const std::string& directory) {
  check_can_write_in(directory);
  if (std::filesystem::exists(directory) && !std::filesystem::is_empty(directory)) {
    throw InputError("--keep: " + printable(directory) + " is not empty; name a new directory");
  }
}

// The disk dies with its process, so after an abort or a hang the one to keep is from just before.
void keep_disk_before_death(const Invocation& invocation, TraceFile file, const Result& result) {
  file.trace = result.trace;
  if (file.trace.events.empty()) return;
  file.trace.events.pop_back();
  if (replay_file(invocation, file, *invocation.value("--keep"))) {
    invocation.print("The disk is kept as it was before the last event.\n");
  }
}

// The path of the known finding that explains the failure, or nothing.
std::string known_cause(const Invocation& invocation, const Subject& subject,
                        std::span<const KnownBug> known, const Result& failed, Worker* warm) {
  Triage triage(subject, known, failed);
  Worker fresh(subject, invocation.hang_limit());
  Worker& worker = warm != nullptr ? *warm : fresh;
  while (const std::optional<Job> question = triage.question()) {
    std::optional<Result> answer = worker.run(*question);
    if (!answer) return {};
    triage.answer(std::move(*answer));
  }
  if (!triage.result().harness_error.empty()) throw HarnessError(triage.result().harness_error);
  return triage.cause() == nullptr ? "" : triage.cause()->path;
}

void record_replay(const Invocation& invocation, const TraceFile& file, const Result& result,
                   std::span<const KnownBug> known, Seconds took, Worker* warm, Report& report) {
  ++report.seeds;
  report.add(*file.subject, result.totals);
  report.traces.push_back({file.path, result.totals.events, result.totals.digest, took.count()});
  if (!result.harness_error.empty())
    report.errors.push_back(file.path + ": " + result.harness_error);
  if (!result.failure) return;
  report.traces.back().known = known_cause(invocation, *file.subject, known, result, warm);
  if (!report.traces.back().known.empty()) {
    ++count_of(report.traces.back().known, report).count;
    if (!same_file(file.path, report.traces.back().known)) return;
    std::vector<KnownBug> others(known.begin(), known.end());
    std::erase_if(others,
                  [&](const KnownBug& bug) { return bug.path == report.traces.back().known; });
    report.traces.back().passes_for = known_cause(invocation, *file.subject, others, result, warm);
    return;
  }
  std::vector<std::string> options = invocation.repeated({"--bug", "--options-file"});
  for (const auto& [key, value] : invocation.settings(*file.subject)) {
    options.insert(options.end(), {"--set", fmt::format("{}={}", key, value)});
  }
  report.traces.back().finding = report.findings.size();
  report.findings.push_back({.failure = *result.failure,
                             .trace_path = file.path,
                             .trace_text = print_trace(result.trace),
                             .events = result.trace.events.size(),
                             .command = replay_command_line(invocation, file.path, options)});
}

// A trace that needs other options passes under the file's, and that must not read as an all-clear.
void impose_options_file(const Invocation& invocation, std::span<TraceFile> files, Report& report) {
  using enum Configuration::Basis;
  const Subject& subject = *files[0].subject;
  const Usage usage = read_usage(invocation, subject);
  report_usage(invocation, usage, report);
  bool replaced_any = false;
  for (TraceFile& file : files) {
    if (file.subject != &subject) {
      throw InputError(fmt::format("{}: --options-file is for the subject {}, not for {}",
                                   printable(file.path), subject.name, file.subject->name));
    }
    const Values own = file.trace.settings;
    usage.impose(subject, usage.configuration.variants[0], {implied, guessed}, file.trace.settings);
    replaced_any = replaced_any || file.trace.settings != own;
  }
  if (!replaced_any) return;
  add_unchecked(report.unchecked,
                {{{"options-file",
                   "a trace ran with other options than its own, so a pass does not show that its "
                   "bug cannot strike; the command `findings` judges that"}}});
}

std::string suite_line(const Report& report, Style style) {
  const ReplayedTrace& trace = report.traces.back();
  if (!trace.passes_for.empty()) {
    return fmt::format("known   {}; left out, it would pass for {}\n", printable(trace.path),
                       printable(trace.passes_for));
  }
  if (!trace.known.empty()) {
    return fmt::format("known   {}{}\n", printable(trace.path),
                       same_file(trace.path, trace.known) ? "" : ", as " + printable(trace.known));
  }
  if (!trace.finding) return fmt::format("{}      {}\n", style.good("ok"), printable(trace.path));
  const Finding& finding = report.findings[*trace.finding];
  return fmt::format("{}  {}\n        {}: {}\n        Reproduce: {}\n", style.bad("FAILED"),
                     printable(trace.path), finding.failure.property,
                     printable(finding.failure.message), finding.command);
}

void show_whole(const Invocation& invocation, const TraceFile& file, const Result& result,
                Report& report) {
  report.steps.emplace();
  for (std::size_t index = 0; index < result.trace.events.size(); ++index) {
    report.steps->push_back(
        {file.lines[index], print_event(result.trace.events[index]), result.steps[index]});
  }
  invocation.print(account(*report.steps, result.failure, invocation.style) + "\n");
  if (result.failure) {
    invocation.print(explanation({.failure = *result.failure}, invocation.style, false) + "\n");
  }
  if (!report.traces[0].known.empty()) invocation.print(suite_line(report, invocation.style));
  if (invocation.has("--html")) {
    try_output(invocation, report, [&] {
      invocation.write_output("--html", picture_page(*file.subject, result.trace, result.steps,
                                                     result.failure, invocation.hang_limit()));
    });
  }
  if (result.died && invocation.has("--keep")) keep_disk_before_death(invocation, file, result);
}

int replay_traces(const Invocation& invocation) {
  const std::vector<std::string> paths = trace_paths(invocation.values("FILE"));
  const bool suite = paths.size() > 1 || paths[0] != locate_trace(invocation.values("FILE")[0]);
  for (const char* option : {"--in-process", "--stop-at"}) {
    if (invocation.has(option) && suite) {
      throw InputError(fmt::format("{} takes one trace, not several", option));
    }
  }
  const std::string keep = invocation.value("--keep").value_or("");
  if (!keep.empty() && suite) throw InputError("--keep takes one trace, not several");
  if (invocation.has("--html") && suite) throw InputError("--html takes one trace, not several");
  if (!keep.empty()) check_keep_directory(keep);
  std::vector<TraceFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(load_trace_file(invocation, path));
  const std::vector<KnownBug> listed = load_known(invocation);

  Report report{
      .command = "replay", .subject = files[0].subject->name, .system = files[0].subject->system};
  if (invocation.has("--bug")) report.options["bug"] = *invocation.value("--bug");
  if (invocation.has("--options-file")) impose_options_file(invocation, files, report);
  const InterruptScope interruptible;
  std::map<std::string, std::vector<KnownBug>> known;  // by subject
  std::unique_ptr<Worker> warm;
  for (const TraceFile& file : files) {
    if (!known.contains(file.subject->name)) {
      known[file.subject->name] = still_failing(invocation, *file.subject, listed, report);
    }
    const Clock::time_point start = Clock::now();
    // A slow system's process serves all traces, and only a new failure gets a fresh one.
    const bool is_warm = warm != nullptr;
    if (file.subject->is_slow && !is_warm)
      warm = std::make_unique<Worker>(*file.subject, invocation.hang_limit());
    std::optional<Result> result = replay_file(invocation, file, keep, warm.get());
    if (is_warm && result && result->failure &&
        likeliest_cause(known[file.subject->name], *file.subject, result->trace,
                        *result->failure) == nullptr) {
      warm->retire_process();
      result = replay_file(invocation, file, keep, warm.get());
    }
    report.partial = !result;
    if (!result) break;
    record_replay(invocation, file, *result, known[file.subject->name], Clock::now() - start,
                  warm.get(), report);
    if (file.subject->name != report.subject) report.subject = report.system = "";
    if (suite) {
      invocation.print(suite_line(report, invocation.style));
    } else {
      show_whole(invocation, file, *result, report);
    }
  }
  report.seconds = invocation.progress->elapsed().count();
  return finish(invocation, report);
}

}  // namespace

Command replay_command() {
  return {
      .name = "replay",
      .summary = "Replay a trace step by step, or many as a regression suite",
      .options = {{"FILE", "", "Traces, or directories of .trace files", true},
                  trace_bug_option(),
                  trace_set_option(),
                  options_file_option(),
                  {"--store", "NAME", "Short for --set store=NAME"},
                  against_option(),
                  known_option(),
                  {"--file-operations", "", "List what each event did on the simulated disk"},
                  {"--keep", "DIR", "Write the simulated disk out as real files"},
                  {"--html", "FILE", "Draw the run as one self-contained page"},
                  {"--in-process", "", "For a debugger: no worker process, and no limit on time"},
                  {"--stop-at", "N", "The same, with a trap before event N"},
                  hang_option(),
                  junit_option()},
      .examples = {"replay failure.trace", "replay failure.trace --keep disk --html failure.html",
                   "replay scenarios --bug none --junit report.xml"},
      .run = replay_traces};
}

}  // namespace reclaimsim
