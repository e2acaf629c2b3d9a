// The `explore` command: its options, and what it does with the search's result.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sim/cli/findings.h"
#include "sim/cli/outputs.h"
#include "sim/explore/confirm.h"
#include "sim/explore/schedules.h"
#include "sim/search/interrupt.h"
#include "sim/trace/grammar.h"
#include "sim/trace/limits.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace explore {
namespace {

Scope chosen_scope(const Invocation& invocation, const Subject& subject) {
  const std::vector<Scope> scopes =
      subject.scopes.empty() ? std::vector<Scope>{{"default", ""}} : subject.scopes;
  const std::string wanted = invocation.value("--scope").value_or(scopes[0].name);
  std::vector<std::string> names;
  for (const Scope& scope : scopes) {
    if (lower_case(scope.name) == lower_case(wanted)) return scope;
    names.push_back(scope.name);
  }
  throw InputError(unknown_word(subject.name + " scope", wanted, names));
}

std::uint64_t read_size(const std::string& text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
  const std::string unit = lower_case(text.substr(digits));
  const std::uint64_t amount = parse_number(text.substr(0, digits)).value_or(0);
  std::uint64_t scale = 1;
  for (const std::string letter : {"k", "m", "g"}) {
    scale *= 1024;
    const bool meant = unit == letter || unit == letter + "b" || unit == letter + "ib";
    if (meant && amount > 0 && amount < 1'000'000'000) return amount * scale;
  }
  throw InputError("--memory takes a size with a unit, such as 512M or 8G, not " + cited(text));
}

Limits read_limits(const Invocation& invocation) {
  Limits limits{.depth = invocation.number("--depth", 0, kMostEvents),
                .time = invocation.duration("--time"),
                .settle_every = invocation.number("--settle-every", 0, kNoEvent).value_or(1),
                .jobs = invocation.jobs(),
                .hang_limit = invocation.hang_limit()};
  if (invocation.has("--memory")) limits.memory_bytes = read_size(*invocation.value("--memory"));
  return limits;
}

ScheduleBounds read_bounds(const Invocation& invocation, const Subject& subject) {
  for (const char* option : {"--preemptions", "--timers"}) {
    if (!invocation.has(option) || may_have_threads(subject)) continue;
    throw InputError(
        fmt::format("{} is for a subject with threads, and {} has none", option, subject.name));
  }
  return {.preemptions = invocation.number("--preemptions", 0, 100),
          .timers = invocation.number("--timers", 0, 100).value_or(kDefaultTimers)};
}

std::string ending_word(Ending ending) {
  constexpr std::array kWords = {"", "failure", "error", "depth", "time", "memory", "interrupt"};
  return kWords.at(static_cast<std::size_t>(ending));
}

std::string progress_line(const Scope& scope, const Exploration& found) {
  return fmt::format("{}: depth {}, {} states, {} waiting, {:.0f} transitions/s, {} MiB",
                     scope.name, found.depth, found.visited.links.size(),
                     found.visited.links.size() - found.expanded,
                     static_cast<double>(found.totals.events) / found.elapsed.count(),
                     found.visited.bytes() >> 20U);
}

class Session {
 public:
  explicit Session(const Invocation& invocation)
      : invocation_(invocation),
        subject_(invocation.subject()),
        scope_(chosen_scope(invocation, subject_)),
        limits_(read_limits(invocation)),
        bounds_(read_bounds(invocation, subject_)),
        shrinking_{.hang_limit = limits_.hang_limit, .time = invocation.shrink_time()},
        sample_size_(invocation.number("--confirm", 0, 1'000'000).value_or(50)),
        space_{subject_,
               {subject_.name, invocation.settings(subject_), invocation.bug(subject_),
                scope_.prelude},
               !invocation.has("--no-clone")},
        confirmer_(subject_, scope_.confirm_with, limits_.hang_limit) {
    space_.start.settings.insert(scope_.settings.begin(), scope_.settings.end());
    if (invocation.has("--out")) output_directory(invocation);
  }

  int run() {
    const InterruptScope interruptible;
    const Clock::time_point start = Clock::now();
    describe_options();
    if (prelude_holds())
      has_threads(subject_, space_.start) ? search_threads() : search_and_confirm();
    report_.partial = interruption() != 0;
    if (!report_.errors.empty()) report_.search->stopped_by = ending_word(Ending::error);
    if (report_.partial) report_.search->stopped_by = ending_word(Ending::interrupt);
    report_.seconds = Seconds(Clock::now() - start).count();
    return finish(invocation_, report_);
  }

 private:
  void describe_options() {
    std::vector<std::string> settings;
    for (const auto& [key, value] : space_.start.settings) {
      settings.push_back(fmt::format("{}={}", key, value));
    }
    report_.subject = subject_.name;
    report_.system = subject_.system;
    report_.options = {{"scope", scope_.name}, {"set", shell_command(settings)}};
    for (const std::string name :
         {"bug", "depth", "time", "memory", "settle-every", "preemptions", "timers"}) {
      if (invocation_.has("--" + name)) report_.options[name] = *invocation_.value("--" + name);
    }
    report_.search = SearchSummary{.stopped_by = ending_word(Ending::failure)};
  }

  bool prelude_holds() {
    const std::optional<Result> result =
        Worker(subject_, limits_.hang_limit).run({.trace = space_.start});
    if (!result) return false;
    if (!result->input_error.empty()) throw InputError(result->input_error);
    check_installation(subject_, *result, limits_.hang_limit);
    if (!result->harness_error.empty()) report_.errors.push_back(result->harness_error);
    add_unchecked(report_.unchecked, result->totals.unchecked);
    if (result->failure) confirm(space_.start, result->failure->property);
    return report_.errors.empty() && !result->failure;
  }

  void search_threads() {
    const ScheduleSearch found =
        search_schedules(subject_, space_.start, limits_, bounds_, [&](const auto& so_far) {
          invocation_.show_progress(fmt::format("{}: {}, depth {}, {} runs, {} waiting",
                                                scope_.name,
                                                counted(so_far.preemptions, "preemption"),
                                                so_far.depth, so_far.runs, so_far.waiting));
        });
    report_.add(subject_, found.totals);
    report_.search_seconds = found.elapsed.count();
    report_.search = {.stopped_by = ending_word(found.ending),
                      .states = found.runs,
                      .depth = found.depth,
                      .settled = found.runs,
                      .schedules = SearchSummary::Schedules{found.preemptions, bounds_.timers}};
    if (found.ending == Ending::error) report_.errors.push_back(found.last.harness_error);
    if (found.ending == Ending::failure) confirm(found.last.trace, found.last.failure->property);
  }

  void search_and_confirm() {
    const Exploration found = search(space_, limits_, [&](const Exploration& so_far) {
      invocation_.show_progress(progress_line(scope_, so_far));
    });
    report_.add(subject_, found.totals);
    report_.search_seconds = found.elapsed.count();
    report_.search = {.stopped_by = ending_word(found.ending),
                      .states = found.visited.links.size(),
                      .depth = found.depth,
                      .settled = found.settled,
                      .bytes = found.visited.bytes(),
                      .cloned = found.cloned,
                      .fingerprinted = found.fingerprinted};

    std::vector<Link> paths;
    if (found.ending == Ending::error) {
      report_.errors.push_back(found.error);
    } else if (found.ending == Ending::failure) {
      paths = {found.failed_at};
    } else if (found.cloned || !scope_.confirm_with.empty()) {
      invocation_.show_progress("replaying a sample of paths");
      paths = sample_paths(found, limits_, sample_size_);
    }
    for (const Trace& trace : traces_through(space_, found.visited, paths, limits_.hang_limit)) {
      if (report_.errors.empty()) confirm(trace, found.failure.property);
    }
  }

  void confirm(const Trace& searched, const std::string& property) {
    const std::optional<Confirmation> real = confirmer_.confirm(searched, property);
    if (!real) return;
    const std::string stem = fmt::format(
        "{}-{}", space_.start.bug.empty() ? subject_.name : space_.start.bug, scope_.name);
    const auto save = [&](std::string_view extension, const Trace& trace) {
      return save_trace(invocation_, stem, extension, saved_text(subject_, trace), report_);
    };
    if (!real->disagreement.empty()) {
      report_.errors.push_back(fmt::format("{}. The path, as it was searched, is in {}",
                                           real->disagreement, save(".disputed.trace", searched)));
      return;
    }
    ++report_.search->confirmed;
    if (!real->failure) return;
    const Finding finding{.failure = *real->failure,
                          .kind = property,
                          .full_trace_path = save(".full.trace", real->trace)};
    report_failures(invocation_, subject_, {{finding, real->trace, stem}}, shrinking_, report_);
  }

  const Invocation& invocation_;
  const Subject& subject_;
  const Scope scope_;
  const Limits limits_;
  const ScheduleBounds bounds_;
  const ShrinkPlan shrinking_;
  const std::uint64_t sample_size_;
  Space space_;
  Confirmer confirmer_;
  Report report_{.command = "explore"};
};

std::string scope_list(std::span<const Subject> subjects) {
  std::string text;
  for (const Subject& subject : subjects) {
    if (subject.scopes.empty()) continue;
    text += fmt::format("Scopes of {} (the first is the default):\n", subject.name);
    for (const Scope& scope : subject.scopes) {
      text += fmt::format("  {:18} {}\n", scope.name, scope.summary);
    }
    text += "\n";
  }
  return text;
}

}  // namespace
}  // namespace explore

Command explore_command(std::span<const Subject> subjects) {
  return {
      .name = "explore",
      .summary = "Try every order of events in a small world; show a shortest failure",
      .options = {{"--subject", "NAME", "The system under test"},
                  {"--scope", "NAME", "The small world, from the list below"},
                  {"--set", "KEY=VALUE", "Replace one of the scope's settings; may repeat", true},
                  {"--store", "NAME", "Short for --set store=NAME"},
                  {"--bug", "NAME", "Switch on a planted bug"},
                  {"--depth", "N", "Stop at N events past the scope's prelude"},
                  {"--preemptions", "N",
                   "With threads: the most pauses in a trace (1; 2 if cheap)"},
                  {"--timers", "N", "With threads: how often a trace may wait for a timer (2)"},
                  {"--time", "TIME", "Stop searching after this long"},
                  {"--memory", "SIZE", "Stop before the visited states need more than this (4G)"},
                  {"--jobs", "N", "Worker processes (one for each processor, up to 8)"},
                  {"--settle-every", "N", "Check leaks and progress in every Nth state (1)"},
                  {"--confirm", "N", "Passing paths to replay on the real store (50)"},
                  {"--no-clone", "", ""},  // for measuring what cloning gains
                  shrink_time_option(),
                  hang_option(),
                  out_option(),
                  junit_option()},
      .examples = {"explore", "explore --depth 12 --time 10m --json report.json"},
      .run = [](const Invocation& invocation) { return explore::Session(invocation).run(); },
      .details = explore::scope_list(subjects)};
}

}  // namespace reclaimsim
