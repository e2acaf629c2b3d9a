// Whose turn it is, and what time. scheduler_threads.cc has how threads begin and end.
#include "sim/threads/scheduler.h"

#include <cerrno>
#include <utility>

#include "sim/core/heartbeat.h"
#include "sim/threads/unscheduled.h"

namespace reclaimsim::threads {
namespace {

using namespace std::chrono_literals;

// A thread that takes this many steps without a wait may be polling, and lets the others run.
constexpr std::uint64_t kSliceSteps = 10'000;
// Threads that keep one another busy for this long count as idle for a moment.
constexpr std::uint64_t kPatienceSteps = 40'000;
// After this many timers in one event, they fire later and later, so that long ones get their turn.
constexpr std::uint64_t kPunctualJumps = 10'000;
constexpr Time kLongestStall = 1s;

// The code under test must find errno as it left it.
class InsideScheduler {
 public:
  InsideScheduler() = default;
  InsideScheduler(const InsideScheduler&) = delete;
  InsideScheduler& operator=(const InsideScheduler&) = delete;
  ~InsideScheduler() { errno = error_; }

 private:
  int error_ = errno;
  Unscheduled unscheduled_;
};

Time doubled(Time length, std::uint64_t times, Time most) {
  return std::min(length * (std::int64_t{1} << std::min<std::uint64_t>(times, 30)), most);
}

}  // namespace

Hang Scheduler::run(const std::function<void()>& work) {
  if (hang_ != Hang::none) return hang_;
  const Unscheduled unscheduled;
  now_ += 1us;
  effort_ = {.began = now_, .reported_progress = progress_reports()};
  for (const auto& thread : threads_) thread->timeouts = 0;
  main_->yields = main_->slices = 0;
  work_ = &work;
  control(main_);
  if (thrown_) std::rethrow_exception(std::exchange(thrown_, nullptr));
  return hang_;
}

void* Scheduler::serve_controller(void* scheduler) {
  Scheduler& own = *static_cast<Scheduler*>(scheduler);
  while (own.work_ != nullptr) {
    try {
      (*own.work_)();
    } catch (...) {
      own.thrown_ = std::current_exception();
    }
    const Unscheduled unscheduled;
    switch_from(*own.main_, nullptr);
  }
  return nullptr;
}

void Scheduler::rouse_all() {
  const Unscheduled unscheduled;
  for (const auto& thread : threads_) {
    const bool may_wake_early =
        thread->wait.what != Wait::For::barrier && thread->wait.what != Wait::For::thread;
    if (thread->is_waiting() && may_wake_early) {
      make_ready(*thread, thread->wait.deadline != kNever);
    }
  }
  if (Thread* first = first_ready()) control(first);
}

void Scheduler::visit(Thread& thread, const std::function<void()>& errand) {
  const Unscheduled unscheduled;
  thread.errand = &errand;
  thread.baton.give();
  controller_.take();
}

void Scheduler::control(Thread* first) {
  give_turn(first);
  if (!on_silence) return controller_.take();
  // Most events are over before the first look.
  Time period = 4ms;
  for (std::uint64_t seen = all_steps(); !controller_.take_within(period);) {
    const bool is_silent = std::exchange(seen, all_steps()) == all_steps();
    period = is_silent ? 1ms : 4ms;
    if (Thread* thread = running(); is_silent && thread != nullptr) on_silence(*thread);
  }
}

void Scheduler::give_turn(Thread* next) {
  effort_.steps_in_turn = 0;
  running_.store(next, std::memory_order_relaxed);
  (next != nullptr ? next->baton : controller_).give();
}

void Scheduler::wait_for_turn(Thread& self) {
  for (self.baton.take(); self.errand != nullptr; self.baton.take()) {
    (*std::exchange(self.errand, nullptr))();
    self.scheduler->controller_.give();
  }
}

void Scheduler::switch_from(Thread& self, Thread* next) {
  if (next == &self) return;
  self.scheduler->policy_.turn_ends(self);
  self.scheduler->give_turn(next);
  wait_for_turn(self);
}

void Scheduler::count_step() {
  all_steps_.store(all_steps() + 1, std::memory_order_relaxed);
  ++effort_.steps_in_turn;
  if (std::exchange(effort_.reported_progress, progress_reports()) != progress_reports()) {
    effort_.steps = effort_.steps_at_idleness = 0;
    if (Thread* thread = running()) thread->slices = 0;
  }
  if (++effort_.steps > step_limit_ && main_ != nullptr) hang_ = Hang::livelock;
}

void Scheduler::reach(Thread& self, const Point& point) {
  const InsideScheduler inside;
  Scheduler& scheduler = *self.scheduler;
  scheduler.count_step();
  // Programs count on a later timestamp after they have been to the disk.
  if (point.action >= Action::open) scheduler.now_ += 1us;
  if (scheduler.hang_ != Hang::none) return switch_from(self, nullptr);
  const std::optional<Pause> pause = scheduler.policy_.reached(self, point);
  if (!pause) return end_slice(self);

  self.paused = true;
  self.ticket = ++scheduler.tickets_;
  Thread* next = pause->next;
  if (next == nullptr || next == &self || !scheduler.can_go_next(*next)) {
    return switch_from(self, scheduler.choose_next());
  }
  if (next->is_waiting()) scheduler.now_ = std::max(scheduler.now_, next->wait.deadline);
  scheduler.wake_due_timers();
  next->paused = false;
  switch_from(self, next);
}

// Best where the thread holds no lock, since the others may need it.
void Scheduler::end_slice(Thread& self) {
  Scheduler& scheduler = *self.scheduler;
  const std::uint64_t allowed = self.locks.empty() ? kSliceSteps : 2 * kSliceSteps;
  if (scheduler.effort_.steps_in_turn < allowed || scheduler.main_ == nullptr) return;
  scheduler.effort_.steps_in_turn = 0;
  // Long work takes little simulated time. Only what never ends lets distant timers fire.
  constexpr std::uint64_t kQuickSlices = 32;
  const Time rest = doubled(100us, std::max(++self.slices, kQuickSlices) - kQuickSlices, 1h);
  block(self, {.what = Wait::For::progress, .deadline = scheduler.now_ + rest});
}

void Scheduler::interrupt_spin(Thread& self) {
  const InsideScheduler inside;
  self.scheduler->effort_.steps += kSliceSteps;
  self.scheduler->effort_.steps_in_turn = 2 * kSliceSteps;
  end_slice(self);
}

// The first few take no time, as in the short spin that comes before many a wait.
void Scheduler::yield(Thread& self) {
  constexpr std::uint64_t kQuickYields = 16;
  const Time rest = self.yields < kQuickYields ? 0ns : doubled(1us, self.yields / 16, 1ms);
  ++self.yields;
  block(self, {.what = Wait::For::progress, .deadline = self.scheduler->now_ + rest});
}

Time Scheduler::read_clock(Thread& self) {
  const InsideScheduler inside;
  self.scheduler->count_step();
  if (self.scheduler->hang_ != Hang::none) switch_from(self, nullptr);
  end_slice(self);
  // Two readings differ, and a loop that watches the clock ends.
  return self.scheduler->now_ += 20ns;
}

bool Scheduler::block(Thread& self, const Wait& wait) {
  const InsideScheduler inside;
  Scheduler& scheduler = *self.scheduler;
  scheduler.count_step();
  if (wait.what != Wait::For::progress) {
    self.yields = self.slices = 0;
    self.stuck_in_system_call = false;
    scheduler.wake(Wait::For::progress, nullptr);
  }
  self.wait = wait;
  self.ticket = ++scheduler.tickets_;
  if (&self == scheduler.main_) scheduler.main_waits_since_ = scheduler.now_;
  if (scheduler.main_ != nullptr && scheduler.closes_circle(self)) scheduler.hang_ = Hang::circle;
  switch_from(self, scheduler.choose_next());
  self.scheduler->effort_.steps_in_turn = 0;
  const bool timed_out = self.timed_out;
  const bool is_harness_wait = wait.what == Wait::For::idleness ||
                               (&self == self.scheduler->main_ && self.scheduler->passing_time_);
  if (!is_harness_wait) reach(self, {.action = Action::wake});
  return !timed_out;
}

void Scheduler::pass_time(Time until) {
  passing_time_ = true;
  block(*main_, {.what = Wait::For::time, .deadline = until});
  passing_time_ = false;
}

void Scheduler::make_ready(Thread& thread, bool timed_out) {
  if (timed_out && thread.has_timer()) ++thread.timeouts;
  thread.wait = {};
  thread.timed_out = timed_out;
  thread.ticket = ++tickets_;
}

void Scheduler::resume(Thread& thread) {
  if (std::exchange(thread.paused, false)) thread.ticket = ++tickets_;
}

int Scheduler::wake(Wait::For what, const void* object, int most) {
  int woken = 0;
  for (; woken < most; ++woken) {
    Thread* first = nullptr;
    for (const auto& thread : threads_) {
      if (thread->wait.what != what || thread->wait.object != object) continue;
      if (first == nullptr || thread->ticket < first->ticket) first = thread.get();
    }
    if (first == nullptr) break;
    make_ready(*first);
  }
  return woken;
}

void Scheduler::wake_due_timers() {
  const auto is_due = [&](const Thread& each) {
    return each.is_waiting() && each.wait.deadline <= now_;
  };
  while (Thread* due = first_where(is_due)) make_ready(*due, true);
}

Thread* Scheduler::first_where(const std::function<bool(const Thread&)>& matches) const {
  Thread* first = nullptr;
  for (const auto& thread : threads_) {
    if ((first == nullptr || thread->ticket < first->ticket) && matches(*thread)) {
      first = thread.get();
    }
  }
  return first;
}

Thread* Scheduler::first_ready(const Thread* except) const {
  return first_where([&](const Thread& each) { return each.is_ready() && &each != except; });
}

bool Scheduler::can_go_next(const Thread& thread) const {
  if (!thread.is_waiting()) return thread.is_alive();
  // A subject's own time limit must not run out because the harness dawdled.
  const Time limit = main_->has_timer() ? main_->wait.deadline : kNever;
  return thread.has_timer() && thread.wait.deadline < std::min(now_ + kLongestStall, limit);
}

Thread* Scheduler::choose_next() {
  if (main_ == nullptr) return first_ready();
  while (hang_ == Hang::none) {
    wake_due_timers();
    Thread* const ready = first_ready();
    if (ready != nullptr && effort_.steps - effort_.steps_at_idleness < kPatienceSteps)
      return ready;
    effort_.steps_at_idleness = effort_.steps;
    if (Thread* chosen = choose_when_idle()) return chosen;
    jump_to_next_timer();
  }
  return nullptr;
}

Thread* Scheduler::choose_when_idle() {
  const auto awaits_this = [](const Thread& each) { return each.wait.what == Wait::For::idleness; };
  Thread* chosen =
      first_where([&](const Thread& each) { return &each != main_ && awaits_this(each); });
  if (chosen == nullptr && (awaits_this(*main_) || main_->paused)) chosen = main_;
  if (chosen == nullptr && !passing_time_ && main_->is_waiting()) {
    // The event must end. If one paused thread will do for that, the others stay where they are.
    chosen = awaited_by(*main_);
    for (std::size_t left = threads_.size(); left > 0 && chosen != nullptr && !chosen->paused;
         --left) {
      chosen = awaited_by(*chosen);
    }
    if (chosen == nullptr || !chosen->paused) {
      chosen = first_where([](const Thread& each) { return each.is_alive() && each.paused; });
    }
  }
  if (chosen == nullptr) return nullptr;
  if (chosen->is_waiting()) make_ready(*chosen);
  chosen->paused = false;
  return chosen;
}

void Scheduler::jump_to_next_timer() {
  Time next = kNever;
  bool all_have_fired = true;
  for (const auto& thread : threads_) {
    if (thread->is_waiting()) next = std::min(next, thread->wait.deadline);
    if (thread->has_timer() && thread->timeouts < 2) all_have_fired = false;
  }
  const bool others_are_busy = first_ready() != nullptr;
  if (next == kNever) {
    if (!others_are_busy) hang_ = Hang::all_wait;
    return;
  }
  const bool one_polls = first_where([](const Thread& each) {
                           return each.wait.what == Wait::For::progress;
                         }) != nullptr;
  if (main_->is_waiting() && main_->wait.deadline == kNever && all_have_fired && !one_polls &&
      !others_are_busy && now_ - main_waits_since_ >= kLongestWait) {
    hang_ = Hang::endless_wait;
    return;
  }
  if (++effort_.jumps > kPunctualJumps) {
    const Time leap = std::min<Time>((now_ - effort_.began) / 64, 10min);
    const bool main_waits_long =
        main_->has_timer() && (passing_time_ || main_->wait.deadline - main_waits_since_ > leap);
    next = std::max(next, std::min(now_ + leap, main_waits_long ? main_->wait.deadline : kNever));
  }
  now_ = std::max(now_, next);
  // A sleep of main's is bound to end, however busy the others are meanwhile.
  constexpr std::uint64_t kMostPatientSleeps = 1000;
  if (main_->has_timer() && main_->timeouts < kMostPatientSleeps) {
    effort_.steps = effort_.steps_at_idleness = 0;
  }
}

Thread* Scheduler::holder_of(const void* lock) const {
  return first_where([&](const Thread& each) { return each.holds(lock); });
}

Thread* Scheduler::awaited_by(const Thread& thread) const {
  if (thread.wait.what == Wait::For::thread) {
    return first_where([&](const Thread& each) { return &each == thread.wait.object; });
  }
  return thread.wait.what == Wait::For::lock ? holder_of(thread.wait.object) : nullptr;
}

bool Scheduler::closes_circle(const Thread& thread) const {
  const Thread* link = &thread;
  for (std::size_t left = threads_.size(); left > 0; --left) {
    link = link->wait.deadline == kNever ? awaited_by(*link) : nullptr;
    if (link == nullptr || link == &thread) return link == &thread;
  }
  return false;
}

}  // namespace reclaimsim::threads
