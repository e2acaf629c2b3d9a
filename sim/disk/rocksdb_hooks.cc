// A hook on a function of RocksDB's own is weak, so that a static RocksDB's definition wins, and
// one that is linked with -Bsymbolic-functions passes it by. So nothing may depend on those.
#include "sim/disk/rocksdb_hooks.h"

#include <pthread.h>
#include <rocksdb/db.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <ctime>
#include <utility>

#include "sim/disk/env.h"
#include "sim/disk/random_names.h"
#include "sim/threads/hook.h"
#include "sim/threads/host.h"
#include "sim/threads/scheduler.h"

#define RECLAIMSIM_HASH "_ZSt11_Hash_bytesPKvmm"
#define RECLAIMSIM_START_TIMER "_ZN7rocksdb6DBImpl26StartPeriodicTaskSchedulerEv"
#define RECLAIMSIM_SYNC_POINT "_ZN7rocksdb9SyncPoint7ProcessERKNS_5SliceEPv"

namespace reclaimsim::disk {

#pragma GCC visibility push(default)
[[gnu::weak]] rocksdb::Status start_timer_hook(rocksdb::DB* database) asm(RECLAIMSIM_START_TIMER);
[[gnu::weak]] void sync_point_hook(void* registry, const rocksdb::Slice& name,
                                   void* argument) asm(RECLAIMSIM_SYNC_POINT);
#pragma GCC visibility pop

// What the linker's --wrap makes of the calls inside a static RocksDB.
void wrapped_sync_point(void* registry, const rocksdb::Slice& name,
                        void* argument) asm("__wrap_" RECLAIMSIM_SYNC_POINT);
[[gnu::weak]] void unwrapped_sync_point(void* registry, const rocksdb::Slice& name,
                                        void* argument) asm("__real_" RECLAIMSIM_SYNC_POINT);

namespace {

void reach_sync_point(const rocksdb::Slice& name) {
  if (threads::Thread* self = threads::scheduled_thread()) {
    threads::Scheduler::reach(
        *self, {.action = threads::Action::sync_point, .sync_point = {name.data(), name.size()}});
  }
}

}  // namespace

void sync_point_hook(void* registry, const rocksdb::Slice& name, void* argument) {
  reach_sync_point(name);
  RECLAIMSIM_ORIGINAL_OF(RECLAIMSIM_SYNC_POINT, sync_point)(registry, name, argument);
}

void wrapped_sync_point(void* registry, const rocksdb::Slice& name, void* argument) {
  reach_sync_point(name);
  const threads::Unscheduled not_again;
  unwrapped_sync_point(registry, name, argument);
}

// BackupEngine deletes files in the order of a hash table of their names.
RECLAIMSIM_HOOK_AS(RECLAIMSIM_HASH, std::size_t, hash, const void* bytes, std::size_t size,
                   std::size_t seed) {
  const std::string_view text(static_cast<const char*>(bytes), size);
  return RECLAIMSIM_ORIGINAL_OF(RECLAIMSIM_HASH, hash)(
      bytes, text.starts_with("shared_") ? steady_part(text).size() : size, seed);
}

// All databases of a process share one timer. Where this hook is called, it keeps those whose time
// stands still off that timer, so that it can run for real ones. Elsewhere it is a companion.
rocksdb::Status start_timer_hook(rocksdb::DB* database) {
  const auto start = RECLAIMSIM_ORIGINAL_OF(RECLAIMSIM_START_TIMER, start_timer);
  // Each task shifts the times of all later ones, so the trial must have its own in every build.
  if (database->GetName() == kTrialDatabase) return start(database);
  if (database->GetEnv()->GetSystemClock()->Name() == SimulatedClock::kName) return {};
  const threads::NoCompanions for_a_real_database;
  return start(database);
}

// One of each file of hooks. Their addresses also make the linker take those files.
const char* find_bypassed_hook() {
  const auto hook = [](const char* symbol, auto* function) {
    return std::pair(symbol, reinterpret_cast<const void*>(function));
  };
  const std::array hooks = {hook("pthread_cond_wait", pthread_cond_wait),
                            hook("pthread_mutex_lock", pthread_mutex_lock),
                            hook("pthread_create", pthread_create),
                            hook("clock_gettime", clock_gettime),
                            hook("getpid", getpid),
                            hook("syscall", syscall)};
  for (const auto& [symbol, address] : hooks) {
    if (!threads::is_in_hook(address) || !threads::is_hooked(symbol)) return symbol;
  }
  return nullptr;
}

}  // namespace reclaimsim::disk
