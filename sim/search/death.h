// The failure of a process that aborted or hung, from what it left behind.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "reclaimsim/subject.h"
#include "sim/search/backtrace.h"

namespace reclaimsim {

Failure death_failure(std::string_view property, std::string how,
                      std::span<const std::string> output, std::span<const Frame> frames);

// Failures are of one kind when they break the same property. Aborts must also have one message,
// numbers and paths aside, and unless that quotes an assertion, the same two innermost frames.
std::string failure_kind(const Failure& failure, std::span<const Frame> frames = {});

}  // namespace reclaimsim
