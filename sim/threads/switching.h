// What the rest of the harness needs of the scheduler. On a thread that is not scheduled, all of it
// does nothing.
#pragma once

#include <cstdint>
#include <optional>

#include "sim/threads/action.h"
#include "sim/threads/time.h"
#include "sim/threads/unscheduled.h"

namespace reclaimsim::threads {

// A place to switch: other threads may run before this returns. Hold no lock of the harness's own.
void reach(Action action);

// Whether this thread runs in a world with Subject::threads.
bool is_scheduled();

// The next of a sequence that is the same on every run, for whatever would be random. Nothing on a
// thread that is not scheduled.
std::optional<std::uint64_t> next_random();

// Lets all other threads run until they wait. No pause holds back one of RocksDB's.
void finish_rocksdb_work();

// A simulated process dies: these threads run until they wait, and then never again. RocksDB's own
// go on, since all databases share them.
enum class Victims { detached, all };
void kill_threads(Victims victims);

// The time of a disk. In a world with threads it is the scheduler's. Elsewhere it moves only when
// it is told to.
class Clock {
 public:
  [[nodiscard]] Time now() const;
  void advance(Time length) { own_ = later_by(own_, length); }

 private:
  Time own_ = kStartOfTime;
};

}  // namespace reclaimsim::threads
