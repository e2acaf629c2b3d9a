#include "sim/cli/known.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/cli/files.h"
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

std::string remark_on_replay(const KnownBug& bug, const Result& result) {
  if (!result.input_error.empty())
    return "cannot be tried here, so it excuses nothing: " + result.input_error;
  if (!result.failure && !bug.repeats)
    return "fails only by chance, and did not now; it stays known";
  if (!result.failure) return "no longer fails, so it excuses nothing";
  if (bug.describes(*result.failure)) return {};
  return fmt::format("its own trace now fails otherwise, with {}: {}", result.failure->property,
                     result.failure->message);
}

}  // namespace

std::vector<KnownBug> load_known(const Invocation& invocation) {
  std::vector<KnownBug> known;
  for (const std::string& path : expand_directories(invocation.values("--known"), ".trace")) {
    if (std::ranges::any_of(known, [&](const KnownBug& bug) { return same_file(bug.path, path); }))
      continue;
    known.push_back(parse_known_bug(read_file(path), path, invocation.subjects));
  }
  return known;
}

std::vector<KnownBug> still_failing(const Invocation& invocation, const Subject& subject,
                                    std::span<const KnownBug> known, Report& report) {
  std::vector<KnownBug> failing;
  Worker worker(subject, invocation.hang_limit());
  for (const KnownBug& bug : known) {
    if (bug.trace.subject != subject.name) continue;
    invocation.show_progress("trying the known finding " + printable(bug.path));
    const std::optional<Result> result = replay_finding(subject, bug, worker);
    if (!result) break;
    check_installation(subject, *result, invocation.hang_limit());
    report.known.push_back({.path = bug.path,
                            .fails = result->failure.has_value(),
                            .remark = remark_on_replay(bug, *result)});
    if (!result->failure && (bug.repeats || !result->input_error.empty())) continue;
    failing.push_back(bug);
    if (bug.properties.empty()) failing.back().properties = {lower_case(result->failure->property)};
  }
  return failing;
}

KnownCount& count_of(const std::string& finding_path, Report& report) {
  return *std::ranges::find(report.known, finding_path, &KnownCount::path);
}

}  // namespace reclaimsim
