// Ways to choose pauses while a run goes on. What one chooses is written into the trace, so a
// replay needs none of them.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "reclaimsim/choices.h"
#include "reclaimsim/event.h"
#include "sim/schedule/place.h"
#include "sim/threads/scheduler.h"

namespace reclaimsim::schedule {

// A thread has come to a place.
struct Moment {
  const threads::Scheduler& scheduler;
  const threads::Thread& thread;
  const Place& place;
  std::uint64_t visit;  // to this place in this event, from 1

  // The other threads that could go on now.
  [[nodiscard]] std::vector<threads::Thread*> rivals() const;
  // The event that has this effect if it stands before the present one.
  [[nodiscard]] Event event_of(const threads::Pause& pause) const;
};

class Strategy {
 public:
  virtual ~Strategy() = default;

  // Whether it wants the places inside RocksDB, beside the subject's own.
  [[nodiscard]] virtual bool enters_rocksdb() const { return false; }
  virtual std::optional<threads::Pause> decide(const Moment& moment) = 0;
};

// No strategy wins everywhere, so each seed has another. Null for the fixed rule alone.
std::unique_ptr<Strategy> draw_strategy(Choices& swarm);
std::unique_ptr<Strategy> draw_strategy_inside_rocksdb(Choices& swarm);

// Never pauses. Adds to `pauses` each that could come at a place of the subject's own.
std::unique_ptr<Strategy> list_pauses(std::vector<Event>& pauses);

}  // namespace reclaimsim::schedule
