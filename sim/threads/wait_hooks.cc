// Condition variables, semaphores, barriers and futexes. The C++ library builds its futures,
// semaphores, latches and atomic waits on the last, and reaches them through syscall().
#include <linux/futex.h>
#include <semaphore.h>

#include <atomic>
#include <cerrno>

#include "sim/threads/hook.h"
#include "sim/threads/host.h"
#include "sim/threads/lock_hooks.h"
#include "sim/threads/scheduler.h"
#include "sim/threads/system_calls.h"
#include "sim/threads/unscheduled.h"

namespace reclaimsim::threads {
namespace {

Time deadline_at(const timespec* time) { return time == nullptr ? kNever : to_time(*time); }

int fail_with(int error) {
  errno = error;
  return -1;
}

// `really` makes the call on a thread that is not scheduled.
int await_condition(pthread_cond_t* condition, pthread_mutex_t* mutex, const timespec* deadline,
                    const void* caller, const auto& really) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) {
    const std::optional<int> worked = host::work_instead_of_waiting(mutex, deadline_at(deadline));
    return worked ? *worked : really();
  }
  Scheduler::reach(*self, {Action::wait, caller});
  if (const int error = release_mutex(*self, mutex); error != 0) return error;
  const bool in_time =
      Scheduler::block(*self, {Wait::For::condition, condition, deadline_at(deadline)});
  const int error = take_mutex(*self, mutex);
  return error == 0 && !in_time ? ETIMEDOUT : error;
}

void notify_waiters(Wait::For what, const void* object, int most, const void* caller) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return host::note_signal();
  Scheduler::reach(*self, {Action::notify, caller});
  self->scheduler->wake(what, object, most);
}

int await_semaphore(sem_t* semaphore, const timespec* deadline, const void* caller,
                    const auto& really) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) {
    while (host::run_companions()) {
    }
    return really();
  }
  Scheduler::reach(*self, {Action::wait, caller});
  while (sem_trywait(semaphore) != 0) {
    if (errno != EAGAIN) return -1;
    if (!Scheduler::block(*self, {Wait::For::semaphore, semaphore, deadline_at(deadline)})) {
      return fail_with(ETIMEDOUT);
    }
  }
  return 0;
}

constexpr int kAllWaiters = std::numeric_limits<int>::max();

}  // namespace

RECLAIMSIM_HOOK(int, pthread_cond_wait, pthread_cond_t* condition, pthread_mutex_t* mutex) {
  return await_condition(condition, mutex, nullptr, RECLAIMSIM_CALLER,
                         [&] { return RECLAIMSIM_ORIGINAL(pthread_cond_wait)(condition, mutex); });
}

RECLAIMSIM_HOOK(int, pthread_cond_timedwait, pthread_cond_t* condition, pthread_mutex_t* mutex,
                const timespec* deadline) {
  return await_condition(condition, mutex, deadline, RECLAIMSIM_CALLER, [&] {
    return RECLAIMSIM_ORIGINAL(pthread_cond_timedwait)(condition, mutex, deadline);
  });
}

RECLAIMSIM_HOOK(int, pthread_cond_clockwait, pthread_cond_t* condition, pthread_mutex_t* mutex,
                clockid_t clock, const timespec* deadline) {
  return await_condition(condition, mutex, deadline, RECLAIMSIM_CALLER, [&] {
    return RECLAIMSIM_ORIGINAL(pthread_cond_clockwait)(condition, mutex, clock, deadline);
  });
}

RECLAIMSIM_HOOK(int, pthread_cond_signal, pthread_cond_t* condition) {
  notify_waiters(Wait::For::condition, condition, 1, RECLAIMSIM_CALLER);
  return RECLAIMSIM_ORIGINAL(pthread_cond_signal)(condition);
}

RECLAIMSIM_HOOK(int, pthread_cond_broadcast, pthread_cond_t* condition) {
  notify_waiters(Wait::For::condition, condition, kAllWaiters, RECLAIMSIM_CALLER);
  return RECLAIMSIM_ORIGINAL(pthread_cond_broadcast)(condition);
}

RECLAIMSIM_HOOK(int, sem_wait, sem_t* semaphore) {
  return await_semaphore(semaphore, nullptr, RECLAIMSIM_CALLER,
                         [&] { return RECLAIMSIM_ORIGINAL(sem_wait)(semaphore); });
}

RECLAIMSIM_HOOK(int, sem_timedwait, sem_t* semaphore, const timespec* deadline) {
  return await_semaphore(semaphore, deadline, RECLAIMSIM_CALLER,
                         [&] { return RECLAIMSIM_ORIGINAL(sem_timedwait)(semaphore, deadline); });
}

RECLAIMSIM_HOOK(int, sem_clockwait, sem_t* semaphore, clockid_t clock, const timespec* deadline) {
  return await_semaphore(semaphore, deadline, RECLAIMSIM_CALLER, [&] {
    return RECLAIMSIM_ORIGINAL(sem_clockwait)(semaphore, clock, deadline);
  });
}

RECLAIMSIM_HOOK(int, sem_post, sem_t* semaphore) {
  notify_waiters(Wait::For::semaphore, semaphore, kAllWaiters, RECLAIMSIM_CALLER);
  return RECLAIMSIM_ORIGINAL(sem_post)(semaphore);
}

RECLAIMSIM_HOOK(int, pthread_barrier_init, pthread_barrier_t* barrier,
                const pthread_barrierattr_t* attributes, unsigned parties) {
  if (Thread* self = scheduled_thread()) {
    const Unscheduled unscheduled;
    self->scheduler->barriers[barrier] = {.parties = parties};
  }
  return RECLAIMSIM_ORIGINAL(pthread_barrier_init)(barrier, attributes, parties);
}

RECLAIMSIM_HOOK(int, pthread_barrier_wait, pthread_barrier_t* barrier) {
  Thread* const self = scheduled_thread();
  if (self == nullptr || !self->scheduler->barriers.contains(barrier)) {
    return RECLAIMSIM_ORIGINAL(pthread_barrier_wait)(barrier);
  }
  Scheduler::reach(*self, {Action::wait, RECLAIMSIM_CALLER});
  auto& [parties, arrived] = self->scheduler->barriers[barrier];
  if (++arrived < parties) {
    Scheduler::block(*self, {Wait::For::barrier, barrier});
    return 0;
  }
  arrived = 0;
  self->scheduler->wake(Wait::For::barrier, barrier);
  return PTHREAD_BARRIER_SERIAL_THREAD;
}

std::optional<long> simulate_futex(const SystemCallArguments& arguments, const void* caller) {
  // NOLINTBEGIN(performance-no-int-to-ptr)
  auto* const word = reinterpret_cast<std::uint32_t*>(arguments[0]);
  const auto* const time = reinterpret_cast<const timespec*>(arguments[3]);
  // NOLINTEND(performance-no-int-to-ptr)
  const int operation = static_cast<int>(arguments[1]) & FUTEX_CMD_MASK;
  const bool waits = operation == FUTEX_WAIT || operation == FUTEX_WAIT_BITSET;
  if (!waits && operation != FUTEX_WAKE && operation != FUTEX_WAKE_BITSET) return std::nullopt;

  Thread* const self = scheduled_thread();
  if (self == nullptr) {
    if (!waits) host::note_signal();
    return waits && host::run_companions() ? std::optional(0L) : std::nullopt;
  }
  if (!waits) {
    // Whether the library calls for nobody depends on addresses, so that is no place to switch.
    const int woken = self->scheduler->wake(Wait::For::futex, word, static_cast<int>(arguments[2]));
    if (woken == 0) return std::nullopt;
    Scheduler::reach(*self, {Action::notify, caller});
    return woken;
  }
  Scheduler::reach(*self, {Action::wait, caller});
  if (std::atomic_ref(*word).load() != static_cast<std::uint32_t>(arguments[2])) {
    return fail_with(EAGAIN);
  }
  const Time start = operation == FUTEX_WAIT ? self->scheduler->now() : Time(0);
  const Time deadline = later_by(start, deadline_at(time));
  return Scheduler::block(*self, {Wait::For::futex, word, deadline}) ? 0 : fail_with(ETIMEDOUT);
}

}  // namespace reclaimsim::threads
