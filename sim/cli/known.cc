#include "sim/cli/known.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/cli/files.h"
#include "sim/cli/installed.h"
#include "sim/trace/releases.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::optional<Result> replay_finding(const Subject& subject, const KnownBug& bug, Worker& worker) {
  std::optional<Result> result;
  for (std::uint64_t tries = subject.repeats ? 1 : kTriesOfUnrepeatable; tries > 0; --tries) {
    result = worker.run({.trace = bug.trace});
    if (!result || result->failure || !result->input_error.empty()) break;
    if (!result->harness_error.empty())
      throw HarnessError(printable(bug.path) + ": " + result->harness_error);
  }
  return result;
}

// A trace need not spell out a setting that it needs at its default, which a system may lack.
std::string lacking_setting(const Subject& subject, const KnownBug& bug) {
  if (!subject.cannot_set) return {};
  for (const Trigger& trigger : bug.triggers) {
    if (!trigger.events.empty() || trigger.settings.size() != 1) continue;
    const auto& [key, value] = trigger.settings[0];
    if (std::string cause = value ? subject.cannot_set(key, *value) : ""; !cause.empty())
      return cause;
  }
  return {};
}

struct Standing {
  std::string status;
  std::string remark = {};
  bool excuses = false;
};

Standing standing_of(const Subject& subject, const KnownBug& bug, const Result& result) {
  if (result.failure && bug.describes(*result.failure)) return {"fails", "", true};
  const std::string obstacle =
      result.input_error.empty() ? lacking_setting(subject, bug) : result.input_error;
  if (!obstacle.empty())
    return {"cannot-run", "cannot be tried here, so it excuses nothing: " + obstacle};
  if (result.failure) {
    return {"fails-otherwise",
            fmt::format("its own trace now fails otherwise, {}, with {}: {}",
                        bug.repeats ? "so it excuses nothing" : "though it stays known",
                        result.failure->property, result.failure->message),
            !bug.repeats};
  }
  if (!bug.repeats)
    return {"by-chance", "fails only by chance, and did not now; it stays known", true};
  if (const auto later = first_if_all_later(bug.releases, subject.system)) {
    return {"later-release",
            fmt::format("belongs to a later release, {}, so it excuses nothing", *later)};
  }
  return {"passes", "no longer fails, so it excuses nothing"};
}

// A hang costs its whole limit, and on a slow system every replay is dear. What the head already
// doubts is tried at once, or seeds would avoid it for nothing.
bool can_wait(const Subject& subject, const KnownBug& bug) {
  const auto passes_here = [&](const auto& result) {
    return !result.second && subject.system.ends_with(' ' + result.first);
  };
  const bool is_possible = std::ranges::all_of(bug.trace.settings, [&](const auto& each) {
    return !subject.cannot_set || subject.cannot_set(each.first, each.second).empty();
  });
  return !bug.properties.empty() && bug.repeats && is_possible &&
         (subject.is_slow || bug.properties.front() == kNoHang) &&
         lacking_setting(subject, bug).empty() &&
         std::ranges::none_of(bug.head.releases, passes_here) &&
         !first_if_all_later(bug.releases, subject.system);
}

KnownCount counted_as(const KnownBug& bug, const Standing& standing, bool fails) {
  return {.path = bug.path,
          .fails = fails,
          .remark = standing.remark,
          .status = standing.status,
          .digest = to_hex(bug.digest)};
}

}  // namespace

std::vector<KnownBug> load_findings(const Invocation& invocation, std::vector<std::string> paths) {
  std::vector<KnownBug> known;
  for (const std::string& path : trace_paths(std::move(paths))) {
    if (std::ranges::any_of(known, [&](const KnownBug& bug) { return same_file(bug.path, path); }))
      continue;
    const std::string bytes = read_file(path);
    FindingHead head = read_finding_head(decode_text(bytes, path));
    const auto is_its_system = [&](const Subject& subject) {
      return subject.system.starts_with(head.system + ' ');
    };
    if (head.system.empty() || std::ranges::any_of(invocation.subjects, is_its_system)) {
      known.push_back(parse_known_bug(bytes, path, invocation.subjects));
    } else {
      known.push_back(foreign_finding(bytes, path, std::move(head)));
    }
  }
  return known;
}

std::vector<KnownBug> load_known(const Invocation& invocation) {
  std::vector<KnownBug> known = load_findings(invocation, invocation.values("--known"));
  std::erase_if(known, std::mem_fn(&KnownBug::is_foreign));
  return known;
}

std::vector<KnownBug> still_failing(const Invocation& invocation, const Subject& subject,
                                    std::span<const KnownBug> known, Report& report,
                                    Trials trials) {
  std::vector<KnownBug> failing;
  Worker worker(subject, invocation.hang_limit());
  for (const KnownBug& bug : known) {
    if (bug.trace.subject != subject.name) continue;
    if (trials == Trials::dear_ones_when_needed && can_wait(subject, bug)) {
      report.known.push_back(counted_as(bug, {"not-needed"}, true));
      failing.emplace_back(bug).late_trial = std::make_shared<LateTrial>();
      continue;
    }
    invocation.show_progress("trying the known finding " + printable(bug.path));
    const std::optional<Result> result = replay_finding(subject, bug, worker);
    if (!result) break;
    check_installation(subject, *result, invocation.hang_limit());
    const Standing standing = standing_of(subject, bug, *result);
    report.known.push_back(counted_as(bug, standing, result->failure.has_value()));
    if (!standing.excuses) continue;
    failing.push_back(bug);
    if (bug.properties.empty()) failing.back().properties = {lower_case(result->failure->property)};
  }
  return failing;
}

void add_late_trials(const Subject& subject, std::span<const KnownBug> known, Report& report) {
  for (const KnownBug& bug : known) {
    if (!bug.late_trial || !bug.late_trial->is_over) continue;
    Result result;
    result.failure = bug.late_trial->failure;
    result.input_error = bug.late_trial->input_error;
    count_of(bug.path, report) =
        counted_as(bug, standing_of(subject, bug, result), result.failure.has_value());
  }
}

KnownCount& count_of(const std::string& finding_path, Report& report) {
  return *std::ranges::find(report.known, finding_path, &KnownCount::path);
}

}  // namespace reclaimsim
