// Starting, joining and detaching threads.
#include <pthread.h>

#include <cerrno>
#include <memory>
#include <thread>
#include <type_traits>
#include <utility>

#include "reclaimsim/subject.h"
#include "sim/core/unchecked.h"
#include "sim/threads/hook.h"
#include "sim/threads/host.h"
#include "sim/threads/scheduler.h"

namespace reclaimsim::threads {

// What a std::thread runs. Newer libraries make the type private, and an explicit instantiation is
// the one place that may still name it.
inline auto* thread_state_type();
template <typename State>
struct ThreadStateType {
  friend auto* thread_state_type() { return static_cast<State*>(nullptr); }
};
template struct ThreadStateType<std::thread::_State>;
using ThreadState = std::remove_pointer_t<decltype(thread_state_type())>;

namespace {

constinit thread_local const std::type_info* starting_callable = nullptr;

// `really` makes the call for a thread that is not scheduled.
int join_in_turn(pthread_t handle, void** result, Time deadline, const void* caller,
                 const auto& really) {
  Thread* const self = scheduled_thread();
  Thread* const other = self == nullptr ? nullptr : self->scheduler->find(handle);
  if (other == nullptr) {
    if (unscheduled_depth > 0) return really();
    return host::join(handle, result) || Scheduler::is_left_over(handle) ? 0 : really();
  }
  if (other == self) return EDEADLK;
  Scheduler::reach(*self, {Action::join, caller});
  if (other->is_alive() && !Scheduler::block(*self, {Wait::For::thread, other, deadline})) {
    return ETIMEDOUT;
  }
  void* const returned = self->scheduler->reap(*other);
  if (result != nullptr) *result = returned;
  return 0;
}

}  // namespace

// Only to learn what the thread will run: the library goes on to pthread_create().
#define RECLAIMSIM_START_THREAD \
  "_ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_deleteIS1_EEPFvvE"
RECLAIMSIM_HOOK_AS(RECLAIMSIM_START_THREAD, void, start_thread, std::thread* thread,
                   std::unique_ptr<ThreadState> state, void (*dependency)()) {
  const ThreadState& callable = *state;
  starting_callable = &typeid(callable);
  RECLAIMSIM_ORIGINAL_OF(RECLAIMSIM_START_THREAD, start_thread)
  (thread, std::move(state), dependency);
}

RECLAIMSIM_HOOK(int, pthread_create, pthread_t* handle, const pthread_attr_t* attributes,
                void* (*routine)(void*), void* argument) {
  const std::type_info* const callable = std::exchange(starting_callable, nullptr);
  if (Thread* self = scheduled_thread()) {
    const int error = self->scheduler->start(handle, attributes, routine, argument);
    if (error == 0) Scheduler::reach(*self, {Action::spawn, RECLAIMSIM_CALLER});
    return error;
  }
  const std::optional<int> error = host::start(handle, attributes, routine, argument, callable);
  return error ? *error
               : RECLAIMSIM_ORIGINAL(pthread_create)(handle, attributes, routine, argument);
}

RECLAIMSIM_HOOK(int, pthread_join, pthread_t handle, void** result) {
  return join_in_turn(handle, result, kNever, RECLAIMSIM_CALLER,
                      [&] { return RECLAIMSIM_ORIGINAL(pthread_join)(handle, result); });
}

RECLAIMSIM_HOOK(int, pthread_timedjoin_np, pthread_t handle, void** result,
                const timespec* deadline) {
  return join_in_turn(
      handle, result, deadline == nullptr ? kNever : to_time(*deadline), RECLAIMSIM_CALLER,
      [&] { return RECLAIMSIM_ORIGINAL(pthread_timedjoin_np)(handle, result, deadline); });
}

RECLAIMSIM_HOOK(int, pthread_tryjoin_np, pthread_t handle, void** result) {
  const int error = join_in_turn(handle, result, Time(0), RECLAIMSIM_CALLER, [&] {
    return RECLAIMSIM_ORIGINAL(pthread_tryjoin_np)(handle, result);
  });
  return error == ETIMEDOUT ? EBUSY : error;
}

RECLAIMSIM_HOOK(int, pthread_detach, pthread_t handle) {
  Thread* const self = scheduled_thread();
  if (Thread* other = self == nullptr ? nullptr : self->scheduler->find(handle)) {
    other->detached = true;
    return 0;
  }
  return host::detach(handle) ? 0 : RECLAIMSIM_ORIGINAL(pthread_detach)(handle);
}

// The thread would be unwound while another has the turn.
RECLAIMSIM_HOOK(int, pthread_cancel, pthread_t handle) {
  if (scheduled_thread() == nullptr) return RECLAIMSIM_ORIGINAL(pthread_cancel)(handle);
  Recorder::unchecked(std::string(kUnsimulatedCalls), "pthread_cancel is not simulated");
  return ENOSYS;
}

}  // namespace reclaimsim::threads
