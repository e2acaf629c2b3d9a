// A real thread that runs only while it holds the baton, and what the scheduler knows of it.
#pragma once

#include <pthread.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "sim/threads/baton.h"
#include "sim/threads/stack.h"
#include "sim/threads/time.h"
#include "sim/threads/unscheduled.h"

namespace reclaimsim::threads {

class Scheduler;

struct Wait {
  enum class For {
    nothing,
    lock,
    condition,
    semaphore,
    barrier,
    futex,
    thread,    // to end
    time,      // to pass
    progress,  // of any other thread: it has yielded, or it spins
    idleness,  // of all other threads
  };
  For what = For::nothing;
  const void* object = nullptr;
  Time deadline = kNever;
};

struct Thread {
  enum class Life {
    alive,
    ended,
    killed,  // with its simulated process. It never runs again
  };

  explicit Thread(const pthread_attr_t* attributes) : stack(attributes) {}

  [[nodiscard]] bool is_alive() const { return life == Life::alive; }
  [[nodiscard]] bool is_waiting() const { return is_alive() && wait.what != Wait::For::nothing; }
  [[nodiscard]] bool is_ready() const { return is_alive() && !is_waiting() && !paused; }
  // Whether it will wake by itself, at a time that it chose.
  [[nodiscard]] bool has_timer() const {
    return is_waiting() && wait.deadline != kNever && wait.what != Wait::For::progress;
  }
  [[nodiscard]] bool holds(const void* lock) const {
    return std::ranges::find(locks, lock) != locks.end();
  }

  std::string name;
  std::uint64_t serial = 0;  // of all that the scheduler has started
  bool of_rocksdb = false;   // which started it
  bool detached = false;
  Life life = Life::alive;
  bool paused = false;
  Wait wait;
  bool timed_out = false;
  std::uint64_t ticket = 0;    // drawn when it last began to wait or became ready; lower goes first
  std::uint64_t timeouts = 0;  // in this event
  std::uint64_t yields = 0;    // since it last waited
  std::uint64_t slices = 0;    // used up since it last waited
  bool stuck_in_system_call = false;
  std::vector<const void*> locks;

  Scheduler* scheduler = nullptr;
  void* (*body)(void*) = nullptr;
  void* argument = nullptr;
  pthread_t handle = {};
  Stack stack;
  Baton baton;
  const std::function<void()>* errand = nullptr;  // to run in place of a turn
};

// Null unless this thread is a scheduled one.
inline constinit thread_local Thread* this_thread = nullptr;

// The thread whose calls the hooks simulate now, or null.
inline Thread* scheduled_thread() { return unscheduled_depth == 0 ? this_thread : nullptr; }

}  // namespace reclaimsim::threads
