// The findings that --known names.
#pragma once

#include <vector>

#include "sim/cli/invocation.h"
#include "sim/trace/known_bug.h"

namespace reclaimsim {

// Both throw InputError.
std::vector<KnownBug> load_findings(const Invocation& invocation, std::vector<std::string> paths);
std::vector<KnownBug> load_known(const Invocation& invocation);

enum class Trials { all_now, dear_ones_when_needed };

// Replays each of this subject's, and lists it in the report. Returns those that fail as they say:
// one that has been fixed must not excuse a new failure.
std::vector<KnownBug> still_failing(const Invocation& invocation, const Subject& subject,
                                    std::span<const KnownBug> known, Report& report,
                                    Trials trials = Trials::all_now);
// After the search: the standing of those that a seed has needed.
void add_late_trials(const Subject& subject, std::span<const KnownBug> known, Report& report);

KnownCount& count_of(const std::string& finding_path, Report& report);

}  // namespace reclaimsim
