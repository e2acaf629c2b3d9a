// Tells apart the failures of one kind that `--keep-going` has met.
#pragma once

#include <functional>

#include "sim/cli/findings.h"

namespace reclaimsim {

// The report has one failure for each kind. This shrinks the campaign's samples, for as long again
// for each kind, and makes a failure of each that has another cause. `save` saves its whole trace.
void report_other_causes(const Invocation& invocation, const Subject& subject,
                         const Campaign& campaign, const ShrinkPlan& plan,
                         const std::function<Failed(const FailingSeeds&)>& save, Report& report);

}  // namespace reclaimsim
