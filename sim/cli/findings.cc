#include "sim/cli/findings.h"

#include <fmt/core.h>

#include "sim/cli/files.h"
#include "sim/cli/outputs.h"
#include "sim/picture/page.h"
#include "sim/search/interrupt.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

void announce(const Invocation& invocation, const Failed& failed, Seconds shrink_time) {
  const Finding& finding = failed.finding;
  const std::string source = finding.seed ? fmt::format("Seed {}", *finding.seed) : "The trace";
  std::string text = fmt::format("{} breaks {}: {}\n", source, printable(finding.failure.property),
                                 printable(finding.failure.message));
  const std::string events = counted(failed.trace.events.size(), "event");
  if (!finding.full_trace_path.empty()) {
    text += fmt::format("  {}, in {}", events, printable(finding.full_trace_path));
  } else {
    text += "  " + events;
  }
  if (shrink_time > Seconds(0))
    text += fmt::format("; shrinking for up to {:g} s", shrink_time.count());
  invocation.print(invocation.style.faint(text) + "\n\n");
}

std::string remark_on(const Shrunk& shrunk, Seconds shrink_time) {
  if (shrunk.end == Shrunk::End::unsound) {
    return "Not shrunk: the expectation was written for this trace, and a shorter one would miss "
           "it for another reason.";
  }
  if (shrunk.end == Shrunk::End::minimal) return {};
  if (interruption() != 0) return "Shrinking was interrupted.";
  return fmt::format("Shrinking stopped after {:g} s; a longer --shrink-time may get further.",
                     shrink_time.count());
}

}  // namespace

void save_shrunk(const Invocation& invocation, const Subject& subject, const Shrunk& shrunk,
                 const std::string& stem, Finding& finding, Report& report) {
  const std::string property = printable(finding.failure.property);
  const std::string path =
      save_trace(invocation, stem, ".trace",
                 fmt::format("# {0}: {1}\n# breaks: {0}\n{2}", property,
                             printable(finding.failure.message.substr(0, 2000)),
                             saved_text(subject, shrunk.trace)),
                 report);
  finding.trace_path = path;
  finding.command = path.empty() ? "" : replay_command_line(invocation, path);
  if (path.empty()) return;
  invocation.show_progress("drawing " + printable(path));
  try {
    finding.picture_path = save_new_file(output_directory(invocation),
                                         std::filesystem::path(path).stem().string(), ".html",
                                         picture_page(subject, shrunk.trace, shrunk.steps,
                                                      finding.failure, invocation.hang_limit()));
  } catch (const InputError& error) {
    // Nobody asked for it, and `replay --html` can draw it again.
    invocation.complain(std::string("no picture: ") + error.what());
  }
}

void describe_shrunk(const Subject& subject, const Shrunk& shrunk, Seconds allowed,
                     Finding& finding) {
  finding.failure = shrunk.failure;
  finding.shrink_replays = shrunk.replays;
  finding.events = shrunk.trace.events.size();
  finding.trace_text = print_trace(shrunk.trace);
  finding.minimal =
      shrunk.end == Shrunk::End::minimal && allowed > Seconds(0) && shrunk.came_back > 0;
  finding.remark = remark_on(shrunk, allowed);
  finding.beside_stray_thread = shrunk.beside_stray_thread;
  if (!subject.repeats || shrunk.beside_stray_thread) {
    finding.tries = shrunk.tries;
    finding.came_back = shrunk.came_back;
  }
}

Shrunk shrink_finding(const Invocation& invocation, const Subject& subject, const Trace& trace,
                      ShrinkPlan plan, Finding& finding) {
  const std::string doing = "shrinking " + printable(finding.failure.property);
  invocation.show_progress(doing);
  plan.progress = [&](std::size_t events, std::uint64_t replays) {
    invocation.show_progress(
        fmt::format("{}: {}, {}", doing, counted(events, "event"), counted(replays, "replay")));
  };
  // It was judged new although it may look like some, so only the others can guide the shrinker.
  std::vector<KnownBug> unlike;
  std::ranges::copy_if(plan.known, std::back_inserter(unlike), [&](const KnownBug& bug) {
    return !bug.could_cause(subject, trace, finding.failure);
  });
  plan.known = unlike;
  const Clock::time_point start = Clock::now();
  Shrunk shrunk = shrink(subject, trace, finding.failure, plan);
  finding.shrink_seconds = Seconds(Clock::now() - start).count();
  describe_shrunk(subject, shrunk, plan.time, finding);
  return shrunk;
}

std::string replay_command_line(const Invocation& invocation, const std::string& path,
                                const std::vector<std::string>& options) {
  std::vector<std::string> words = {invocation.program, "replay",
                                    path.starts_with('-') && path != "-" ? "./" + path : path};
  words.insert(words.end(), options.begin(), options.end());
  for (std::string& word : invocation.repeated({"--hang-after", "--against"}))
    words.push_back(std::move(word));
  return shell_command(words);
}

std::string saved_text(const Subject& subject, const Trace& trace) {
  const std::string system = subject.system.empty() ? "" : ", on " + printable(subject.system);
  return fmt::format("# Saved by reclaimsim {}{}\n{}", this_build().words(), system,
                     print_trace(trace));
}

std::string save_trace(const Invocation& invocation, std::string_view stem,
                       std::string_view extension, std::string_view text, Report& report) {
  std::string path;
  try_output(invocation, report,
             [&] { path = save_new_file(output_directory(invocation), stem, extension, text); });
  return path;
}

void report_failures(const Invocation& invocation, const Subject& subject,
                     std::vector<Failed> failures, const ShrinkPlan& plan, Report& report,
                     Explain explain) {
  std::size_t index = report.findings.size();
  for (Failed& failed : failures) {
    announce(invocation, failed, plan.time);
    Finding& finding = report.findings.emplace_back(std::move(failed.finding));
    finding.events = finding.full_events = failed.trace.events.size();
    finding.trace_path = finding.full_trace_path;
    finding.trace_text = print_trace(failed.trace);
    if (!finding.trace_path.empty())
      finding.command = replay_command_line(invocation, finding.trace_path);
  }
  for (const Failed& failed : failures) {
    write_early_reports(invocation, report);
    Finding& finding = report.findings[index++];
    const Shrunk shrunk = shrink_finding(invocation, subject, failed.trace, plan, finding);
    report.shrink_seconds += finding.shrink_seconds;
    report.partial = report.partial || interruption() != 0;
    if (finding.tries == 0 && shrunk.tries > 0 && shrunk.came_back == 0) {
      report.errors.push_back(
          fmt::format("not deterministic: {} failed, and held on a replay of {}{}",
                      finding.failure.property, finding.full_trace_path,
                      invocation.has("--against")
                          ? "; if that is the system's nature, greet with \"repeats\":false"
                          : ""));
    }
    save_shrunk(invocation, subject, shrunk, failed.stem, finding, report);
    if (explain == Explain::each_at_once)
      invocation.print(explanation(finding, invocation.style) + "\n");
  }
}

ShrinkPlan shrink_plan(const Invocation& invocation, const Subject& subject) {
  ShrinkPlan plan{.hang_limit = invocation.hang_limit(), .time = invocation.shrink_time()};
  for (const auto& setting : invocation.settings(subject))
    plan.fixed_settings.push_back(setting.first);
  return plan;
}

}  // namespace reclaimsim
