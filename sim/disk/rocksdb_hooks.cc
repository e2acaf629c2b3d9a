// The hooks stand between RocksDB and the C and C++ libraries, whose definitions yield to a
// program's own. Hooks on RocksDB's own functions would clash with a static RocksDB, and be passed
// by in one that is linked with -Bsymbolic-functions. Away from a simulated disk, each calls the
// original.
#include "sim/disk/rocksdb_hooks.h"

#include <dlfcn.h>
#include <pthread.h>
#include <rocksdb/db.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstddef>
#include <utility>

#include "sim/disk/env.h"
#include "sim/disk/random_names.h"
#include "sim/disk/threads.h"

#define RECLAIMSIM_WAIT "pthread_cond_wait"
#define RECLAIMSIM_START_THREAD \
  "_ZNSt6thread15_M_start_threadESt10unique_ptrINS_6_StateESt14default_deleteIS1_EEPFvvE"
#define RECLAIMSIM_JOIN "_ZNSt6thread4joinEv"
#define RECLAIMSIM_AWAIT_FUTURE                                                                  \
  "_ZNSt28__atomic_futex_unsigned_base19_M_futex_wait_untilEPjjbNSt6chrono8durationIlSt5ratioIL" \
  "l1ELl1EEEENS2_IlS3_ILl1ELl1000000000EEEE"
#define RECLAIMSIM_HASH "_ZSt11_Hash_bytesPKvmm"
#define RECLAIMSIM_START_TIMER "_ZN7rocksdb6DBImpl26StartPeriodicTaskSchedulerEv"

namespace reclaimsim::disk {

#pragma GCC visibility push(default)
int wait_hook(pthread_cond_t* condition, pthread_mutex_t* mutex) asm(RECLAIMSIM_WAIT);
void start_thread_hook(std::thread* thread, ThreadBody body,
                       void (*dependency)()) asm(RECLAIMSIM_START_THREAD);
void join_hook(std::thread* thread) asm(RECLAIMSIM_JOIN);
bool await_future_hook(void* self, unsigned* address, unsigned value, bool has_timeout,
                       std::chrono::seconds seconds,
                       std::chrono::nanoseconds nanoseconds) asm(RECLAIMSIM_AWAIT_FUTURE);
std::size_t hash_hook(const void* bytes, std::size_t size, std::size_t seed) asm(RECLAIMSIM_HASH);
unsigned processor_count_hook() asm("_ZNSt6thread20hardware_concurrencyEv");
// Weak, so that a static RocksDB's own definition wins.
[[gnu::weak]] rocksdb::Status start_timer_hook(rocksdb::DB* database) asm(RECLAIMSIM_START_TIMER);
// ThreadSanitizer's wrapper, if the program has one.
[[gnu::weak]] int sanitized_wait(pthread_cond_t* condition,
                                 pthread_mutex_t* mutex) asm("__interceptor_pthread_cond_wait");
#pragma GCC visibility pop

namespace {

thread_local WaitProbe* wait_probe = nullptr;
thread_local bool starting_real_timer = false;

template <typename Function>
Function* original_of(Function& /*hook*/, const char* symbol) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, symbol));
}

auto* original_wait() {
  if (sanitized_wait != nullptr) return &sanitized_wait;
  // Where the C library has two versions, dlsym() may give the older, with another layout.
  void* newer = dlvsym(RTLD_NEXT, RECLAIMSIM_WAIT, "GLIBC_2.3.2");
  return newer != nullptr ? reinterpret_cast<decltype(&wait_hook)>(newer)
                          : original_of(wait_hook, RECLAIMSIM_WAIT);
}

// The layout of rocksdb::InstrumentedCondVar, whose header is not installed.
struct RocksCondition {
  pthread_cond_t condition;
  const void* mutex;
  const void* statistics;
  const void* clock;  // the database's; null outside one
};

// The kernel reads a signal set before it finds the request invalid.
bool is_readable(const void* word) {
  const int saved = errno;
  syscall(SYS_rt_sigprocmask, -1, word, nullptr, sizeof(void*));
  return std::exchange(errno, saved) != EFAULT;
}

// Any condition variable comes here, so this looks at memory that may belong to something else.
__attribute__((no_sanitize("address", "thread", "undefined"))) SimulatedClock* clock_of(
    const pthread_cond_t* condition, const pthread_mutex_t* mutex) {
  constexpr std::uintptr_t kLeastPageBytes = 4096;
  const auto* rocks = reinterpret_cast<const RocksCondition*>(condition);
  const bool within_page =
      reinterpret_cast<std::uintptr_t>(rocks) % kLeastPageBytes + sizeof *rocks <= kLeastPageBytes;
  if (!within_page && !is_readable(static_cast<const void*>(&rocks->clock))) return nullptr;
  return rocks->mutex == mutex ? SimulatedClock::at(rocks->clock) : nullptr;
}

}  // namespace

// A database that would wait for a background job runs it instead. To RocksDB that is a spurious
// wake-up, after which it looks at its condition again.
int wait_hook(pthread_cond_t* condition, pthread_mutex_t* mutex) {
  SimulatedClock* clock = clock_of(condition, mutex);
  if (wait_probe != nullptr)
    ++(clock != nullptr ? wait_probe->recognised : wait_probe->unrecognised);
  if (clock != nullptr || wait_probe != nullptr) {
    pthread_mutex_unlock(mutex);
    (clock != nullptr ? clock->jobs() : wait_probe->jobs).run_for_waiter();
    return pthread_mutex_lock(mutex);
  }
  leave_adopted_body();
  static auto* const original = original_wait();
  return original(condition, mutex);
}

void start_thread_hook(std::thread* thread, ThreadBody body, void (*dependency)()) {
  if (adopt(*thread, body, !starting_real_timer)) return;
  static auto* const original = original_of(start_thread_hook, RECLAIMSIM_START_THREAD);
  original(thread, std::move(body), dependency);
}

void join_hook(std::thread* thread) {
  if (join_adopted(*thread)) return;
  static auto* const original = original_of(join_hook, RECLAIMSIM_JOIN);
  original(thread);
}

// BackupEngine queues its copies, and then waits for a future of each.
bool await_future_hook(void* self, unsigned* address, unsigned value, bool has_timeout,
                       std::chrono::seconds seconds, std::chrono::nanoseconds nanoseconds) {
  run_adopted_workers();
  static auto* const original = original_of(await_future_hook, RECLAIMSIM_AWAIT_FUTURE);
  return original(self, address, value, has_timeout, seconds, nanoseconds);
}

// BackupEngine deletes files in the order of a hash table of their names.
std::size_t hash_hook(const void* bytes, std::size_t size, std::size_t seed) {
  static auto* const original = original_of(hash_hook, RECLAIMSIM_HASH);
  const std::string_view text(static_cast<const char*>(bytes), size);
  return original(bytes, text.starts_with("shared_") ? steady_part(text).size() : size, seed);
}

// All databases of a process share one timer. Where this hook is called, it keeps simulated ones
// off that timer, so that it can run for real ones. Elsewhere the timer is adopted.
rocksdb::Status start_timer_hook(rocksdb::DB* database) {
  if (SimulatedClock::at(database->GetEnv()->GetSystemClock().get()) != nullptr) return {};
  static auto* const original = original_of(start_timer_hook, RECLAIMSIM_START_TIMER);
  starting_real_timer = true;
  rocksdb::Status status = original(database);
  starting_real_timer = false;
  return status;
}

// Every new memtable asks, and the C library reads a file each time.
unsigned processor_count_hook() {
  static const int count = get_nprocs();
  return count;
}

WaitProbe::WaitProbe(JobQueue& its_jobs) : jobs(its_jobs) { wait_probe = this; }
WaitProbe::~WaitProbe() { wait_probe = nullptr; }

const char* find_bypassed_hook() {
  const auto bypassed = [](auto& hook, const char* symbol) {
    return dlsym(RTLD_DEFAULT, symbol) != reinterpret_cast<void*>(&hook);
  };
  if (bypassed(wait_hook, RECLAIMSIM_WAIT)) return RECLAIMSIM_WAIT;
  if (bypassed(start_thread_hook, RECLAIMSIM_START_THREAD)) return "std::thread's constructor";
  if (bypassed(join_hook, RECLAIMSIM_JOIN)) return "std::thread::join";
  return bypassed(await_future_hook, RECLAIMSIM_AWAIT_FUTURE) ? "std::future::wait" : nullptr;
}

}  // namespace reclaimsim::disk
