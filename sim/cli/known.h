// The findings that --known names.
#pragma once

#include <vector>

#include "sim/cli/invocation.h"
#include "sim/trace/known_bug.h"

namespace reclaimsim {

// Both throw InputError.
std::vector<KnownBug> load_findings(const Invocation& invocation, std::vector<std::string> paths);
std::vector<KnownBug> load_known(const Invocation& invocation);

// Replays each of this subject's, and lists it in the report. Returns those that fail as they say:
// one that has been fixed must not excuse a new failure.
std::vector<KnownBug> still_failing(const Invocation& invocation, const Subject& subject,
                                    std::span<const KnownBug> known, Report& report);

KnownCount& count_of(const std::string& finding_path, Report& report);

}  // namespace reclaimsim
