#pragma once

#include <limits>

#include "sim/cli/invocation.h"

namespace reclaimsim {

constexpr std::uint64_t kLastSeed = std::numeric_limits<std::uint64_t>::max();

// The campaign that the options of `run` ask for. Throws InputError.
Plan read_plan(const Invocation& invocation, const Subject& subject);

}  // namespace reclaimsim
