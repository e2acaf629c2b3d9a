// The search of a subject with threads. A thread's stack is state that no fingerprint sees, so no
// two traces count as one, and each runs from the start in a process of its own. Traces with fewer
// pauses come first, and among those the shorter. Results are taken in that order, so nothing
// depends on `jobs`.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "sim/explore/search.h"

namespace reclaimsim::explore {

constexpr std::uint64_t kDefaultTimers = 2;

struct ScheduleBounds {
  // By default 1, and 2 if that is cheap.
  std::optional<std::uint64_t> preemptions = {};
  std::uint64_t timers = kDefaultTimers;  // `pass-time` events
};

struct ScheduleSearch {
  Ending ending = Ending::complete;
  Totals totals = {};
  std::uint64_t runs = 0;
  std::uint64_t waiting = 0;
  std::uint64_t depth = 0;        // the most events that a trace had, its pauses aside
  std::uint64_t preemptions = 0;  // of the traces that were being tried at the end
  Seconds elapsed{};

  Result last = {};  // of the trace that failed, or met an error
};

// Calls `progress` a few times a second.
ScheduleSearch search_schedules(const Subject& subject, const Trace& start, const Limits& limits,
                                const ScheduleBounds& bounds,
                                const std::function<void(const ScheduleSearch&)>& progress);

}  // namespace reclaimsim::explore
