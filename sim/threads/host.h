// With Subject::threads off, a world runs on the caller's thread, the host, and time stands still.
// The policy is then that work gets done when the host would wait for it:
//  - a database that waits for a background job runs one instead;
//  - the threads that RocksDB keeps, such as BackupEngine's, are companions. They are scheduled,
//  and
//    run only while the host waits.
// Any other thread is a stray: it runs freely, and is remembered so that it can be named.
#pragma once

#include <pthread.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <typeinfo>
#include <utility>

#include "sim/threads/time.h"

namespace reclaimsim::threads {

// Background jobs that run in place of a wait.
class Backlog {
 public:
  virtual ~Backlog() = default;

  // Whether a wait with this mutex is a wait for these jobs.
  [[nodiscard]] virtual bool is_awaited_with(const void* mutex) const = 0;
  // With the mutex released. False if the deadline has come instead.
  virtual bool run_for_waiter(Time deadline) = 0;
};

// Makes a backlog known to the hooks. While one exists, a thread that has called
// note_simulated_call() is a host.
class AwaitableBacklog {
 public:
  explicit AwaitableBacklog(Backlog& backlog);
  AwaitableBacklog(const AwaitableBacklog&) = delete;
  AwaitableBacklog& operator=(const AwaitableBacklog&) = delete;
  ~AwaitableBacklog();

 private:
  Backlog& backlog_;
};

void note_simulated_call();

// The mutex that this thread took last of those that it holds, or null.
const void* innermost_mutex();

// While one exists, all threads that this one starts are strays.
class NoCompanions {
 public:
  NoCompanions();
  NoCompanions(const NoCompanions&) = delete;
  NoCompanions& operator=(const NoCompanions&) = delete;
  ~NoCompanions();
};

// Whether the harness decides when this thread runs.
bool takes_turns();

struct Stray {
  std::uint64_t count = 0;  // of all that this thread has started
  const std::type_info* callable = nullptr;
  void* (*routine)(void*) = nullptr;  // if it was not a std::thread
};
const Stray& last_stray();
std::string describe(const Stray& stray);
std::string name_of_this_thread();

// The rest is for the hooks, on a thread that is not scheduled.
namespace host {

void note_locked(const void* mutex);
void note_unlocked(const void* mutex);
void note_signal();

// `callable` is what a std::thread will run, or null. Returns nothing for a stray.
std::optional<int> start(pthread_t* handle, const pthread_attr_t* attributes,
                         void* (*routine)(void*), void* argument, const std::type_info* callable);
// False unless it is a companion.
bool join(pthread_t handle, void** result);
bool detach(pthread_t handle);

// Runs this thread's companions if they may have something to do, and says whether it did.
bool run_companions();

// What pthread_cond_wait() returns, or nothing if it must really wait.
std::optional<int> work_instead_of_waiting(pthread_mutex_t* mutex, Time deadline);

}  // namespace host
}  // namespace reclaimsim::threads
