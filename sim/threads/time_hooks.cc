// Clocks, sleeps and yields.
#include <sys/time.h>
#include <unistd.h>

#include <cerrno>
#include <ctime>

#include "sim/threads/hook.h"
#include "sim/threads/scheduler.h"

namespace reclaimsim::threads {
namespace {

// `time` is a deadline, or else a length.
void sleep_in_turn(Thread& self, Time time, bool is_deadline, const void* caller) {
  Scheduler::reach(self, {Action::sleep, caller});
  const Time deadline = is_deadline ? time : later_by(self.scheduler->now(), time);
  if (deadline <= self.scheduler->now()) return Scheduler::yield(self);
  Scheduler::block(self, {.what = Wait::For::time, .deadline = deadline});
}

bool is_valid(const timespec& time) {
  return time.tv_sec >= 0 && time.tv_nsec >= 0 && Time(time.tv_nsec) < std::chrono::seconds(1);
}

}  // namespace

RECLAIMSIM_HOOK(int, clock_gettime, clockid_t clock, timespec* time) {
  Thread* const self = scheduled_thread();
  if (self == nullptr || is_in_allocator(RECLAIMSIM_CALLER)) {
    return RECLAIMSIM_ORIGINAL(clock_gettime)(clock, time);
  }
  const bool counts_work = clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
  *time = to_timespec(Scheduler::read_clock(*self) - (counts_work ? kStartOfTime : Time(0)));
  return 0;
}

RECLAIMSIM_HOOK(int, gettimeofday, timeval* time, void* zone) {
  Thread* const self = scheduled_thread();
  if (self == nullptr || time == nullptr) return RECLAIMSIM_ORIGINAL(gettimeofday)(time, zone);
  const timespec now = to_timespec(Scheduler::read_clock(*self));
  *time = {.tv_sec = now.tv_sec, .tv_usec = now.tv_nsec / 1000};
  return 0;
}

RECLAIMSIM_HOOK(time_t, time, time_t* copy) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return RECLAIMSIM_ORIGINAL(time)(copy);
  const time_t now = to_timespec(Scheduler::read_clock(*self)).tv_sec;
  if (copy != nullptr) *copy = now;
  return now;
}

RECLAIMSIM_HOOK(int, timespec_get, timespec* time, int base) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return RECLAIMSIM_ORIGINAL(timespec_get)(time, base);
  *time = to_timespec(Scheduler::read_clock(*self));
  return base;
}

RECLAIMSIM_HOOK(clock_t, clock) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return RECLAIMSIM_ORIGINAL(clock)();
  return (Scheduler::read_clock(*self) - kStartOfTime) / std::chrono::microseconds(1);
}

RECLAIMSIM_HOOK(int, nanosleep, const timespec* length, timespec* left) {
  Thread* const self = scheduled_thread();
  if (self == nullptr || !is_valid(*length)) return RECLAIMSIM_ORIGINAL(nanosleep)(length, left);
  sleep_in_turn(*self, to_time(*length), false, RECLAIMSIM_CALLER);
  return 0;
}

RECLAIMSIM_HOOK(int, clock_nanosleep, clockid_t clock, int flags, const timespec* time,
                timespec* left) {
  Thread* const self = scheduled_thread();
  if (self == nullptr || !is_valid(*time)) {
    return RECLAIMSIM_ORIGINAL(clock_nanosleep)(clock, flags, time, left);
  }
  sleep_in_turn(*self, to_time(*time), (flags & TIMER_ABSTIME) != 0, RECLAIMSIM_CALLER);
  return 0;
}

RECLAIMSIM_HOOK(int, usleep, useconds_t length) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return RECLAIMSIM_ORIGINAL(usleep)(length);
  sleep_in_turn(*self, std::chrono::microseconds(length), false, RECLAIMSIM_CALLER);
  return 0;
}

RECLAIMSIM_HOOK(unsigned, sleep, unsigned length) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return RECLAIMSIM_ORIGINAL(sleep)(length);
  sleep_in_turn(*self, std::chrono::seconds(length), false, RECLAIMSIM_CALLER);
  return 0;
}

// The leak checker yields with the allocator locked, where looking up the original would hang.
int really_yield() asm("__sched_yield");

RECLAIMSIM_HOOK(int, sched_yield) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return really_yield();
  Scheduler::yield(*self);
  return 0;
}

}  // namespace reclaimsim::threads
