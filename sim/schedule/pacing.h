// The events between a subject's own that let its threads get on: resuming one, and passing time.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "reclaimsim/choices.h"
#include "reclaimsim/event.h"
#include "sim/threads/scheduler.h"

namespace reclaimsim::schedule {

// Those that would do something now, but for the timers of RocksDB's threads.
std::vector<Event> pacing_events(const threads::Scheduler& scheduler);

// How long one seed's pauses last, and how fast its time passes.
class Pacing {
 public:
  explicit Pacing(Choices& swarm);

  // Nothing when it is the subject's turn.
  std::optional<Event> draw(const threads::Scheduler& scheduler, Choices& choices) const;

 private:
  std::uint64_t resume_odds_;
  std::uint64_t timer_odds_;
  std::uint64_t delay_odds_;
};

}  // namespace reclaimsim::schedule
