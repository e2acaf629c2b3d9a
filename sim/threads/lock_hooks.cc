// Mutexes, read-write locks, spin locks and pthread_once. A scheduled thread takes the real lock,
// so every kind behaves as it should, but it only ever tries, and does its waiting in the
// scheduler.
#include "sim/threads/lock_hooks.h"

#include <array>
#include <cerrno>

#include "sim/threads/hook.h"
#include "sim/threads/host.h"
#include "sim/threads/scheduler.h"
#include "sim/threads/unscheduled.h"

namespace reclaimsim::threads {
namespace {

// The controller looks at a world while its threads stand still, perhaps with locks in their hands.
// It borrows those, since they would never be released.
struct BorrowedLocks {
  std::array<const void*, 16> locks = {};
  std::size_t count = 0;
};
constinit thread_local BorrowedLocks borrowed;

bool borrow(const void* lock) {
  if (controlled_scheduler == nullptr || unscheduled_depth > 0) return false;
  if (controlled_scheduler->holder_of(lock) == nullptr) return false;
  borrowed.locks.at(borrowed.count++) = lock;
  return true;
}

bool give_back(const void* lock) {
  for (std::size_t index = 0; index < borrowed.count; ++index) {
    if (borrowed.locks[index] != lock) continue;
    borrowed.locks[index] = borrowed.locks[--borrowed.count];
    return true;
  }
  return false;
}

void note_taken(Thread& self, const void* lock) {
  const Unscheduled unscheduled;
  self.locks.push_back(lock);
}

void note_released(Thread& self, const void* lock) {
  Thread* const holder = self.holds(lock) ? &self : self.scheduler->holder_of(lock);
  if (holder != nullptr) holder->locks.erase(std::ranges::find(holder->locks, lock));
  self.scheduler->wake(Wait::For::lock, lock);
}

template <typename Lock>
const void* address_of(Lock* lock) {
  return const_cast<const std::remove_volatile_t<Lock>*>(lock);
}

template <typename Lock>
int take(Thread& self, Lock* lock, int (*try_to_take)(Lock*), Time deadline) {
  int error = 0;
  while ((error = try_to_take(lock)) == EBUSY) {
    Scheduler& scheduler = *self.scheduler;
    if (scheduler.main() != nullptr && scheduler.holder_of(address_of(lock)) == nullptr) {
      const Unscheduled unscheduled;  // a thread from outside the world has it
      sched_yield();
    } else if (!Scheduler::block(self, {Wait::For::lock, address_of(lock), deadline})) {
      return ETIMEDOUT;
    }
  }
  if (error == 0 || error == EOWNERDEAD) note_taken(self, address_of(lock));
  return error;
}

// `really` makes the call on a thread that is not scheduled.
template <typename Lock>
int lock_in_turn(Lock* lock, int (*try_to_take)(Lock*), const timespec* deadline,
                 const void* caller, const auto& really) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return borrow(address_of(lock)) ? 0 : really();
  Scheduler::reach(*self, {Action::lock, caller});
  return take(*self, lock, try_to_take, deadline == nullptr ? kNever : to_time(*deadline));
}

template <typename Lock>
int try_in_turn(Lock* lock, int (*try_to_take)(Lock*), const void* caller) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return try_to_take(lock);
  Scheduler::reach(*self, {Action::lock, caller});
  const int error = try_to_take(lock);
  if (error == 0) note_taken(*self, address_of(lock));
  return error;
}

template <typename Lock>
int unlock_in_turn(Lock* lock, int (*release)(Lock*), const void* caller) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return give_back(address_of(lock)) ? 0 : release(lock);
  if (const int error = release(lock); error != 0) return error;
  note_released(*self, address_of(lock));
  Scheduler::reach(*self, {Action::unlock, caller});
  return 0;
}

}  // namespace

RECLAIMSIM_HOOK(int, pthread_mutex_trylock, pthread_mutex_t* mutex) {
  return try_in_turn(mutex, RECLAIMSIM_ORIGINAL(pthread_mutex_trylock), RECLAIMSIM_CALLER);
}

RECLAIMSIM_HOOK(int, pthread_mutex_timedlock, pthread_mutex_t* mutex, const timespec* deadline) {
  return lock_in_turn(
      mutex, RECLAIMSIM_ORIGINAL(pthread_mutex_trylock), deadline, RECLAIMSIM_CALLER,
      [&] { return RECLAIMSIM_ORIGINAL(pthread_mutex_timedlock)(mutex, deadline); });
}

RECLAIMSIM_HOOK(int, pthread_mutex_clocklock, pthread_mutex_t* mutex, clockid_t clock,
                const timespec* deadline) {
  return lock_in_turn(
      mutex, RECLAIMSIM_ORIGINAL(pthread_mutex_trylock), deadline, RECLAIMSIM_CALLER,
      [&] { return RECLAIMSIM_ORIGINAL(pthread_mutex_clocklock)(mutex, clock, deadline); });
}

RECLAIMSIM_HOOK(int, pthread_mutex_lock, pthread_mutex_t* mutex) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) {
    if (unscheduled_depth == 0) host::note_locked(mutex);
    return borrow(mutex) ? 0 : RECLAIMSIM_ORIGINAL(pthread_mutex_lock)(mutex);
  }
  Scheduler::reach(*self, {Action::lock, RECLAIMSIM_CALLER});
  if (self->holds(mutex)) {
    // The mutex's kind decides between success, an error and a deadlock.
    const timespec long_ago = {};
    const int error = RECLAIMSIM_ORIGINAL(pthread_mutex_timedlock)(mutex, &long_ago);
    if (error == 0) note_taken(*self, mutex);
    if (error != ETIMEDOUT) return error;
  }
  return take_mutex(*self, mutex);
}

RECLAIMSIM_HOOK(int, pthread_mutex_unlock, pthread_mutex_t* mutex) {
  if (this_thread == nullptr && unscheduled_depth == 0) host::note_unlocked(mutex);
  return unlock_in_turn(mutex, RECLAIMSIM_ORIGINAL(pthread_mutex_unlock), RECLAIMSIM_CALLER);
}

int take_mutex(Thread& self, pthread_mutex_t* mutex) {
  return take(self, mutex, RECLAIMSIM_ORIGINAL(pthread_mutex_trylock), kNever);
}

int release_mutex(Thread& self, pthread_mutex_t* mutex) {
  const int error = RECLAIMSIM_ORIGINAL(pthread_mutex_unlock)(mutex);
  if (error == 0) note_released(self, mutex);
  return error;
}

// The four calls that take a read-write lock, for SIDE rd or wr.
#define RECLAIMSIM_HOOK_RWLOCK(SIDE)                                                              \
  RECLAIMSIM_HOOK(int, pthread_rwlock_try##SIDE##lock, pthread_rwlock_t* lock) {                  \
    return try_in_turn(lock, RECLAIMSIM_ORIGINAL(pthread_rwlock_try##SIDE##lock),                 \
                       RECLAIMSIM_CALLER);                                                        \
  }                                                                                               \
  RECLAIMSIM_HOOK(int, pthread_rwlock_##SIDE##lock, pthread_rwlock_t* lock) {                     \
    return lock_in_turn(lock, RECLAIMSIM_ORIGINAL(pthread_rwlock_try##SIDE##lock), nullptr,       \
                        RECLAIMSIM_CALLER,                                                        \
                        [&] { return RECLAIMSIM_ORIGINAL(pthread_rwlock_##SIDE##lock)(lock); });  \
  }                                                                                               \
  RECLAIMSIM_HOOK(int, pthread_rwlock_timed##SIDE##lock, pthread_rwlock_t* lock,                  \
                  const timespec* deadline) {                                                     \
    return lock_in_turn(                                                                          \
        lock, RECLAIMSIM_ORIGINAL(pthread_rwlock_try##SIDE##lock), deadline, RECLAIMSIM_CALLER,   \
        [&] { return RECLAIMSIM_ORIGINAL(pthread_rwlock_timed##SIDE##lock)(lock, deadline); });   \
  }                                                                                               \
  RECLAIMSIM_HOOK(int, pthread_rwlock_clock##SIDE##lock, pthread_rwlock_t* lock, clockid_t clock, \
                  const timespec* deadline) {                                                     \
    return lock_in_turn(lock, RECLAIMSIM_ORIGINAL(pthread_rwlock_try##SIDE##lock), deadline,      \
                        RECLAIMSIM_CALLER, [&] {                                                  \
                          return RECLAIMSIM_ORIGINAL(pthread_rwlock_clock##SIDE##lock)(           \
                              lock, clock, deadline);                                             \
                        });                                                                       \
  }
RECLAIMSIM_HOOK_RWLOCK(rd)
RECLAIMSIM_HOOK_RWLOCK(wr)

RECLAIMSIM_HOOK(int, pthread_rwlock_unlock, pthread_rwlock_t* lock) {
  return unlock_in_turn(lock, RECLAIMSIM_ORIGINAL(pthread_rwlock_unlock), RECLAIMSIM_CALLER);
}

RECLAIMSIM_HOOK(int, pthread_spin_trylock, pthread_spinlock_t* lock) {
  return try_in_turn(lock, RECLAIMSIM_ORIGINAL(pthread_spin_trylock), RECLAIMSIM_CALLER);
}

RECLAIMSIM_HOOK(int, pthread_spin_lock, pthread_spinlock_t* lock) {
  return lock_in_turn(lock, RECLAIMSIM_ORIGINAL(pthread_spin_trylock), nullptr, RECLAIMSIM_CALLER,
                      [&] { return RECLAIMSIM_ORIGINAL(pthread_spin_lock)(lock); });
}

RECLAIMSIM_HOOK(int, pthread_spin_unlock, pthread_spinlock_t* lock) {
  return unlock_in_turn(lock, RECLAIMSIM_ORIGINAL(pthread_spin_unlock), RECLAIMSIM_CALLER);
}

// Held like a lock while its function runs. It is no place to switch unless it must wait, because
// the runtime makes such calls only the first time in a process.
RECLAIMSIM_HOOK(int, pthread_once, pthread_once_t* once, void (*function)()) {
  Thread* const self = scheduled_thread();
  if (self == nullptr) return RECLAIMSIM_ORIGINAL(pthread_once)(once, function);
  while (self->scheduler->holder_of(once) != nullptr) {
    Scheduler::block(*self, {Wait::For::lock, once});
  }
  note_taken(*self, once);
  const auto release = [once](Thread* holder) { note_released(*holder, once); };
  const std::unique_ptr<Thread, decltype(release)> also_if_it_throws(self, release);
  return RECLAIMSIM_ORIGINAL(pthread_once)(once, function);
}

}  // namespace reclaimsim::threads
