// Runs real threads one at a time, on a simulated clock. The thread that makes a scheduler controls
// it from outside, and runs only while none of its threads does.
//
// The fixed rule: a thread runs until it waits, and then the one that has been ready longest goes
// on. If none is ready, a paused one goes on, and failing that the clock jumps to the next timer.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "reclaimsim/choices.h"
#include "sim/threads/policy.h"
#include "sim/threads/thread.h"

namespace reclaimsim::threads {

constexpr std::string_view kMainThread = "main";
constexpr std::chrono::hours kLongestWait(24);

enum class Hang {
  none,
  circle,        // of threads that wait for one another's locks, or ends
  all_wait,      // with no timer
  endless_wait,  // of main, for kLongestWait, while timers go on
  livelock,      // the steps ran out
};

class Scheduler {
 public:
  using Threads = std::vector<std::unique_ptr<Thread>>;

  explicit Scheduler(Policy& policy);
  Scheduler(const Scheduler&) = delete;
  Scheduler& operator=(const Scheduler&) = delete;
  // Threads that are still alive stay asleep. A later world in this process inherits them.
  ~Scheduler();

  // The controller's side.

  // Starts the thread on which a world's own code runs. Without one, there are only companions.
  void start_main(std::uint64_t step_limit);
  // Runs `work` on main, and throws what it throws. After a hang, nothing runs any more.
  Hang run(const std::function<void()>& work);
  // Wakes every waiting thread for no reason, as a wait must allow, and runs all until they wait.
  void rouse_all();
  // Runs `errand` on a thread's own stack, and leaves the thread where it is.
  void visit(Thread& thread, const std::function<void()>& errand);

  // The side of the thread that runs. Those that may switch are static, since a thread that is left
  // over wakes up under another scheduler.

  static void reach(Thread& self, const Point& point);
  // False if the deadline came first.
  static bool block(Thread& self, const Wait& wait);
  static void yield(Thread& self);
  // For a thread that has been seen to go round in a loop with no place to switch.
  static void interrupt_spin(Thread& self);
  static Time read_clock(Thread& self);
  // On main. Unlike a sleep, it leaves paused threads paused.
  void pass_time(Time until);

  // Either side.

  // As pthread_create() does.
  int start(pthread_t* handle, const pthread_attr_t* attributes, void* (*body)(void*),
            void* argument);
  // Of a thread that is no longer alive. Returns what its body did.
  void* reap(Thread& thread);
  void kill(Thread& thread);
  void resume(Thread& thread);
  // Those that have waited longest. Returns how many there were.
  int wake(Wait::For what, const void* object, int most = std::numeric_limits<int>::max());
  // Whether it could go on now, or after a delay that is short enough to happen anywhere.
  [[nodiscard]] bool can_go_next(const Thread& thread) const;
  // The one that has been ready longest, other than `except`.
  [[nodiscard]] Thread* first_ready(const Thread* except = nullptr) const;

  [[nodiscard]] const Threads& threads() const { return threads_; }
  [[nodiscard]] Thread* main() const { return main_; }
  [[nodiscard]] Thread* find(pthread_t handle) const;
  [[nodiscard]] Thread* find(std::string_view name) const;
  [[nodiscard]] Thread* holder_of(const void* lock) const;
  // The one thread that can end this one's wait, if there is such a thread.
  [[nodiscard]] Thread* awaited_by(const Thread& thread) const;
  [[nodiscard]] Thread* running() const { return running_.load(std::memory_order_relaxed); }
  [[nodiscard]] Time now() const { return now_; }
  [[nodiscard]] std::uint64_t step_limit() const { return step_limit_; }
  [[nodiscard]] std::uint64_t all_steps() const {
    return all_steps_.load(std::memory_order_relaxed);
  }

  struct Barrier {
    unsigned parties = 0;
    unsigned arrived = 0;
  };
  std::map<const void*, Barrier> barriers;
  Prng random{1};
  bool has_used_disk = false;

  // Called by the controller while it waits, once in each short while that brings no step.
  std::function<void(Thread& running)> on_silence;

  // Whether this is a thread of an earlier world, which nothing here can end.
  static bool is_left_over(pthread_t handle);
  // Whether the process has any other thread than this one and scheduled ones.
  static bool has_outside_threads();

 private:
  // Counts for telling slow progress from none. Each event begins them anew.
  struct Effort {
    Time began = {};
    std::uint64_t steps = 0;
    std::uint64_t steps_at_idleness = 0;
    std::uint64_t steps_in_turn = 0;
    std::uint64_t jumps = 0;
    std::uint64_t reported_progress = 0;
  };

  static void* run_body(void* thread);
  static void* serve_controller(void* scheduler);
  static void end_of_thread(void* thread);
  static void wait_for_turn(Thread& self);
  static void switch_from(Thread& self, Thread* next);
  static void end_slice(Thread& self);

  std::string free_name(bool of_rocksdb) const;
  void inherit_left_overs();
  void reap_detached();

  void count_step();
  void make_ready(Thread& thread, bool timed_out = false);
  void wake_due_timers();
  [[nodiscard]] Thread* first_where(const std::function<bool(const Thread&)>& matches) const;
  Thread* choose_next();
  Thread* choose_when_idle();
  void jump_to_next_timer();
  [[nodiscard]] bool closes_circle(const Thread& thread) const;
  void give_turn(Thread* next);
  void control(Thread* first);

  Policy& policy_;
  Threads threads_;
  Thread* main_ = nullptr;
  std::atomic<Thread*> running_ = nullptr;
  Baton controller_;
  const std::function<void()>* work_ = nullptr;
  std::exception_ptr thrown_;

  Time now_ = kStartOfTime;
  bool passing_time_ = false;
  std::uint64_t tickets_ = 0;
  std::uint64_t threads_started_ = 0;
  std::uint64_t step_limit_ = 0;
  std::atomic<std::uint64_t> all_steps_ = 0;
  Effort effort_;
  Time main_waits_since_ = {};
  Hang hang_ = Hang::none;
};

// The scheduler of the world that this thread controls, if any.
inline constinit thread_local Scheduler* controlled_scheduler = nullptr;

}  // namespace reclaimsim::threads
