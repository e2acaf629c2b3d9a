// What tells two failures of one property apart, short of understanding them.
#pragma once

#include <string>

#include "reclaimsim/trace.h"

namespace reclaimsim {

// An abort's kind names its place already, and a planted bug is its own cause.
bool may_have_other_causes(const Failure& failure, const Trace& trace);

// The message without its numbers, paths, values and the names that the trace gives.
std::string wording_of(const Failure& failure, const Trace& trace);

// For a shrunk trace: the wording, with the settings and the sorts of event that it needs.
std::string cause_of(const Subject& subject, const Failure& failure, const Trace& shrunk);

}  // namespace reclaimsim
