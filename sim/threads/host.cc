#include "sim/threads/host.h"

#include <cxxabi.h>
#include <dlfcn.h>
#include <sys/prctl.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <mutex>
#include <string_view>
#include <vector>

#include "sim/threads/scheduler.h"
#include "sim/threads/unscheduled.h"

namespace reclaimsim::threads {
namespace {

struct Companions {
  Policy fixed_rule;
  Scheduler scheduler{fixed_rule};
  std::recursive_mutex control;  // any thread may come to join one
  std::atomic<bool> may_have_work = false;
};

// Never destroyed: threads still wait, and static objects join them, while the process exits.
struct Hosts {
  std::mutex mutex;
  std::vector<Backlog*> backlogs;
  std::vector<Companions*> companions;
};

Hosts& all_hosts() {
  static auto* const hosts = new Hosts;
  return *hosts;
}

struct HeldMutexes {
  std::array<const void*, 16> innermost_last = {};
  std::size_t count = 0;
};

std::atomic<int> backlog_count = 0;
constinit thread_local HeldMutexes held_mutexes;
constinit thread_local Companions* own_companions = nullptr;
constinit thread_local bool has_made_simulated_call = false;
constinit thread_local int companions_forbidden = 0;
constinit thread_local Stray stray_started_here;

std::string demangled(const char* symbol) {
  const std::unique_ptr<char, void (*)(void*)> name(
      abi::__cxa_demangle(symbol, nullptr, nullptr, nullptr), std::free);
  return name ? name.get() : symbol;
}

// The callable and its arguments stand in a tuple, inside two wrappers of the standard library.
std::string callable_words(const std::type_info& type) {
  const std::string whole = demangled(type.name());
  std::string_view name = whole;
  constexpr std::string_view kTuple = "std::tuple<";
  if (const std::size_t start = name.find(kTuple); start != std::string_view::npos) {
    name.remove_prefix(start + kTuple.size());
    for (int level = 0; level < 3; ++level) name = name.substr(0, name.rfind('>'));
    name = name.substr(0, name.find_last_not_of(' ') + 1);
  }
  return std::string(name);
}

// A lambda or a member function of RocksDB's. Its pools, which real databases need, are neither.
bool is_declared_by_rocksdb(const std::type_info& callable) {
  const std::string words = callable_words(callable);
  return words.starts_with("rocksdb::") || words.starts_with("void (rocksdb::");
}

Companions* companions_where(const std::function<bool(Companions&)>& matches) {
  std::unique_lock lock(all_hosts().mutex);
  const std::vector<Companions*> all = all_hosts().companions;
  lock.unlock();
  const auto found = std::ranges::find_if(all, [&](Companions* each) { return matches(*each); });
  return found == all.end() ? nullptr : *found;
}

// Calls `use` with the companion that has this handle, if there is one.
bool with_companion(pthread_t handle, const std::function<void(Scheduler&, Thread&)>& use) {
  const Unscheduled unscheduled;
  return companions_where([&](Companions& each) {
           const std::lock_guard lock(each.control);
           Thread* thread = each.scheduler.find(handle);
           if (thread != nullptr) use(each.scheduler, *thread);
           return thread != nullptr;
         }) != nullptr;
}

Backlog* backlog_awaited_with(const void* mutex) {
  if (backlog_count == 0) return nullptr;
  const Unscheduled unscheduled;
  const std::lock_guard lock(all_hosts().mutex);
  for (Backlog* backlog : all_hosts().backlogs) {
    if (backlog->is_awaited_with(mutex)) return backlog;
  }
  return nullptr;
}

bool companions_may_have_work() {
  return unscheduled_depth == 0 && own_companions != nullptr && own_companions->may_have_work;
}

}  // namespace

AwaitableBacklog::AwaitableBacklog(Backlog& backlog) : backlog_(backlog) {
  const Unscheduled unscheduled;
  const std::lock_guard lock(all_hosts().mutex);
  all_hosts().backlogs.push_back(&backlog);
  ++backlog_count;
}

AwaitableBacklog::~AwaitableBacklog() {
  const Unscheduled unscheduled;
  const std::lock_guard lock(all_hosts().mutex);
  std::erase(all_hosts().backlogs, &backlog_);
  --backlog_count;
}

void note_simulated_call() {
  has_made_simulated_call = true;
  if (this_thread != nullptr) this_thread->scheduler->has_used_disk = true;
}

const void* innermost_mutex() {
  if (this_thread != nullptr)
    return this_thread->locks.empty() ? nullptr : this_thread->locks.back();
  return held_mutexes.count == 0 ? nullptr : held_mutexes.innermost_last[held_mutexes.count - 1];
}

NoCompanions::NoCompanions() { ++companions_forbidden; }
NoCompanions::~NoCompanions() { --companions_forbidden; }

bool takes_turns() { return this_thread != nullptr || controlled_scheduler != nullptr; }

const Stray& last_stray() { return stray_started_here; }

std::string describe(const Stray& stray) {
  if (stray.callable != nullptr) {
    return "a thread was started to run " + callable_words(*stray.callable);
  }
  Dl_info found = {};
  dladdr(reinterpret_cast<void*>(stray.routine), &found);
  return found.dli_sname == nullptr ? "a thread was started with pthread_create"
                                    : "a thread was started to run " + demangled(found.dli_sname);
}

std::string name_of_this_thread() {
  std::array<char, 17> name = {};
  prctl(PR_GET_NAME, name.data());
  return name.data();
}

namespace host {

void note_locked(const void* mutex) {
  auto& [mutexes, count] = held_mutexes;
  if (count == mutexes.size())
    count = std::shift_left(mutexes.begin(), mutexes.end(), 1) - mutexes.begin();
  mutexes[count++] = mutex;
}

void note_unlocked(const void* mutex) {
  auto& [mutexes, count] = held_mutexes;
  for (std::size_t index = count; index-- > 0;) {
    if (mutexes[index] != mutex) continue;
    for (--count; index < count; ++index) mutexes[index] = mutexes[index + 1];
    return;
  }
}

void note_signal() {
  if (own_companions != nullptr) own_companions->may_have_work = true;
}

std::optional<int> start(pthread_t* handle, const pthread_attr_t* attributes,
                         void* (*routine)(void*), void* argument, const std::type_info* callable) {
  if (unscheduled_depth > 0) return std::nullopt;
  const bool is_host = has_made_simulated_call && backlog_count > 0 && companions_forbidden == 0;
  if (!is_host || callable == nullptr || !is_declared_by_rocksdb(*callable)) {
    stray_started_here = {stray_started_here.count + 1, callable, routine};
    return std::nullopt;
  }
  const Unscheduled unscheduled;
  if (own_companions == nullptr) {
    own_companions = new Companions;
    const std::lock_guard lock(all_hosts().mutex);
    all_hosts().companions.push_back(own_companions);
  }
  const std::lock_guard lock(own_companions->control);
  note_signal();
  return own_companions->scheduler.start(handle, attributes, routine, argument);
}

bool join(pthread_t handle, void** result) {
  return with_companion(handle, [&](Scheduler& scheduler, Thread& thread) {
    while (thread.is_alive()) scheduler.rouse_all();
    void* const returned = scheduler.reap(thread);
    if (result != nullptr) *result = returned;
  });
}

bool detach(pthread_t handle) {
  return with_companion(handle, [](Scheduler&, Thread& thread) { thread.detached = true; });
}

bool run_companions() {
  if (!companions_may_have_work()) return false;
  const Unscheduled unscheduled;
  const std::lock_guard lock(own_companions->control);
  Scheduler& scheduler = own_companions->scheduler;
  scheduler.has_used_disk = false;
  scheduler.rouse_all();
  // One that works at a measured pace waits between its steps.
  own_companions->may_have_work = scheduler.has_used_disk;
  return true;
}

// To the waiter either is a spurious wake-up, after which it looks at its condition again.
std::optional<int> work_instead_of_waiting(pthread_mutex_t* mutex, Time deadline) {
  if (unscheduled_depth > 0) return std::nullopt;
  Backlog* const backlog = backlog_awaited_with(mutex);
  if (backlog == nullptr && !companions_may_have_work()) return std::nullopt;
  pthread_mutex_unlock(mutex);
  const bool in_time = backlog == nullptr || backlog->run_for_waiter(deadline);
  if (backlog == nullptr) run_companions();
  pthread_mutex_lock(mutex);
  return in_time ? 0 : ETIMEDOUT;
}

}  // namespace host
}  // namespace reclaimsim::threads
