// A hang of scheduled threads as a failure: who waits for what, and where.
#pragma once

#include <string_view>

#include "reclaimsim/subject.h"
#include "sim/threads/scheduler.h"

namespace reclaimsim::schedule {

// How its message begins.
constexpr std::string_view kDeadlock = "deadlock";
constexpr std::string_view kLivelock = "livelock";

// In a process that will fork runs, which will lack any other threads that it has.
void note_outside_threads();

// Leaves the property to the caller. Throws HarnessError if what would end the wait may lie outside
// the simulation.
Failure hang_failure(threads::Scheduler& scheduler, threads::Hang hang);

}  // namespace reclaimsim::schedule
