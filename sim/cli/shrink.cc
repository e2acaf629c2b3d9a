#include "sim/cli/findings.h"
#include "sim/cli/outputs.h"
#include "sim/cli/trace_file.h"
#include "sim/search/interrupt.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

int shrink_file(const Invocation& invocation) {
  const TraceFile file = load_trace_file(invocation, *invocation.value("FILE"));
  const ShrinkPlan plan = shrink_plan(invocation, *file.subject);
  output_directory(invocation);
  const InterruptScope interruptible;
  const Clock::time_point start = Clock::now();
  std::optional<Result> result = replay_file(invocation, file);
  const auto passed = [&] { return result && !result->failure && result->harness_error.empty(); };
  for (std::uint64_t tried = 1; !file.subject->repeats && tried < kTriesOfUnrepeatable && passed();
       ++tried) {
    result = replay_file(invocation, file);
  }
  Report report{.command = "shrink",
                .subject = file.subject->name,
                .system = file.subject->system,
                .partial = !result};
  if (!result) return finish(invocation, report);

  report.seeds = 1;
  report.add(*file.subject, result->totals);
  if (!result->harness_error.empty()) {
    report.errors.push_back(result->harness_error);
  } else if (result->failure) {
    const std::string stem =
        file.path == "-" ? "input" : std::filesystem::path(file.path).stem().string();
    report_failures(invocation, *file.subject,
                    {{{.failure = *result->failure, .full_trace_path = file.path},
                      result->trace,
                      stem + ".shrunk"}},
                    plan, report);
  } else {
    invocation.print(printable(file.path) + " passes, so there is nothing to shrink.\n");
  }
  report.seconds = Seconds(Clock::now() - start).count();
  return finish(invocation, report);
}

}  // namespace

Command shrink_command() {
  return {.name = "shrink",
          .summary = "Reduce a failing trace to a few events that break the same property",
          .options = {{"FILE", "", "The trace, which is left as it is"},
                      trace_bug_option(),
                      trace_set_option(),
                      against_option(),
                      shrink_time_option(),
                      hang_option(),
                      out_option()},
          .examples = {"shrink long.trace", "shrink long.trace --out failures"},
          .run = shrink_file};
}

}  // namespace reclaimsim
