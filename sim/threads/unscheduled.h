// The harness's own locks, waits and clocks are real, also on a scheduled thread.
#pragma once

#include <atomic>
#include <mutex>

namespace reclaimsim::threads {

// Above 0 while this thread runs the harness's own code.
inline constinit thread_local int unscheduled_depth = 0;

// While one exists, the hooks pass this thread's calls on to the system, and it reaches no place to
// switch.
class Unscheduled {
 public:
  Unscheduled() { enter(); }
  Unscheduled(const Unscheduled&) = delete;
  Unscheduled& operator=(const Unscheduled&) = delete;
  ~Unscheduled() { leave(); }

  // A signal handler looks at the depth, and so do hooks that the compiler takes for the library's.
  static void enter() {
    ++unscheduled_depth;
    std::atomic_signal_fence(std::memory_order_seq_cst);
  }
  static void leave() {
    std::atomic_signal_fence(std::memory_order_seq_cst);
    --unscheduled_depth;
  }
};

// A recursive mutex whose holder is as inside an Unscheduled.
class HarnessMutex {
 public:
  void lock() {
    Unscheduled::enter();
    mutex_.lock();
  }
  void unlock() {
    mutex_.unlock();
    Unscheduled::leave();
  }

 private:
  std::recursive_mutex mutex_;
};

}  // namespace reclaimsim::threads
