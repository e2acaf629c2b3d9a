// The threads of one world, as the executor sees them: it hands over work, and hears what came of
// it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reclaimsim/subject.h"
#include "sim/schedule/pauses.h"
#include "sim/schedule/turn.h"
#include "sim/threads/scheduler.h"

namespace reclaimsim::schedule {

// Does once in a parent what each forked run would otherwise do anew.
void prepare_for_threaded_runs();

class ThreadedRun final : private threads::Policy {
 public:
  struct Listeners {
    std::function<void(Event)> on_pause_chosen;
    std::function<void(Turn)> on_turn = {};  // empty unless a person will read the run
  };
  using Work = std::function<void()>;

  ThreadedRun(Listeners listeners, std::uint64_t step_limit);
  ThreadedRun(const ThreadedRun&) = delete;
  ThreadedRun& operator=(const ThreadedRun&) = delete;
  ~ThreadedRun() override;

  // Each runs `work` on the thread `main`, throws what it throws, and returns a hang if there is
  // one. After that nothing runs any more.

  // Leaves the threads that it starts to race with the first event.
  std::optional<Failure> open(const Work& work);
  // Then lets the other threads run until each waits or is paused.
  std::optional<Failure> run(const Work& work);
  // With no pause, old or new.
  std::optional<Failure> settle(const Work& work);
  std::optional<Failure> close(const Work& work);

  // One of the events in thread_events.h.
  std::optional<Failure> apply(const Event& event, std::string& reply);

  void follow(std::unique_ptr<Strategy> strategy) { pauses_.follow(std::move(strategy)); }
  [[nodiscard]] const threads::Scheduler& scheduler() const { return scheduler_; }
  [[nodiscard]] bool has_hung() const { return has_hung_; }
  // Of which thread ran when, and for how many steps. No name of a place goes into it.
  [[nodiscard]] Hash digest() const { return digest_.finish(); }
  // The events that would let threads get on now. Leaves out one that would only undo a pause.
  [[nodiscard]] std::vector<Event> ways_on() const;
  // The pauses whose place was never reached. Complete once the world is closed.
  [[nodiscard]] const std::vector<Event>& unreached() const { return unreached_; }

 private:
  std::optional<threads::Pause> reached(const threads::Thread& thread,
                                        const threads::Point& point) override;
  void turn_ends(const threads::Thread& thread) override;
  bool is_inside_rocksdb() override { return is_in_rocksdb(); }

  std::optional<threads::Pause> come_to(const threads::Thread& thread, const Place& place);
  std::optional<Failure> on_main(const Work& work, bool may_pause);
  void await_idleness();
  void drop_armed_pauses();
  std::string pass_time(const Event& event);

  Listeners listeners_;
  Pauses pauses_;
  bool may_pause_ = false;
  std::map<std::uint64_t, CallWatcher> calls_;  // by the thread's serial number
  Turn turn_;
  Hasher digest_;
  bool has_hung_ = false;
  bool is_passing_time_ = false;
  std::string paused_last_of_all_;  // a thread, if nothing at all has run since
  std::uint64_t mounts_before_;
  std::vector<Event> unreached_;
  threads::Scheduler scheduler_{*this};  // last, since its threads use the rest
};

}  // namespace reclaimsim::schedule
