// What would tell one process or machine from another: ids, the host's name, processors and random
// bytes. RocksDB makes its session ids of them, and so its cache keys, hits and evictions.
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <cstdio>
#include <span>

#include "sim/threads/hook.h"
#include "sim/threads/scheduler.h"
#include "sim/threads/switching.h"
#include "sim/threads/system_calls.h"

namespace reclaimsim::threads {
namespace {

// Above any real one. So no signal goes astray, and RocksDB never takes this for the process in
// which it drew real random numbers.
constexpr pid_t kSimulatedProcess = 5'000'000;

bool has_simulated_identity() { return scheduled_thread() != nullptr && is_scheduled(); }

pid_t simulated_thread_id() { return kSimulatedProcess + static_cast<pid_t>(this_thread->serial); }

void fill_randomly(void* bytes, std::size_t size) {
  for (unsigned char& byte : std::span(static_cast<unsigned char*>(bytes), size)) {
    byte = static_cast<unsigned char>(*next_random());
  }
}

}  // namespace

RECLAIMSIM_HOOK(pid_t, getpid) {
  return has_simulated_identity() ? kSimulatedProcess : RECLAIMSIM_ORIGINAL(getpid)();
}

RECLAIMSIM_HOOK(pid_t, gettid) {
  return has_simulated_identity() ? simulated_thread_id() : RECLAIMSIM_ORIGINAL(gettid)();
}

// A program may signal itself by the id that it was given.
RECLAIMSIM_HOOK(int, kill, pid_t process, int signal) {
  const bool is_own = process == kSimulatedProcess;
  return RECLAIMSIM_ORIGINAL(kill)(is_own ? RECLAIMSIM_ORIGINAL(getpid)() : process, signal);
}

RECLAIMSIM_HOOK(int, gethostname, char* name, std::size_t size) {
  if (!has_simulated_identity()) return RECLAIMSIM_ORIGINAL(gethostname)(name, size);
  std::snprintf(name, size, "reclaimsim");
  return 0;
}

RECLAIMSIM_HOOK(int, sched_getcpu) {
  return has_simulated_identity() ? 0 : RECLAIMSIM_ORIGINAL(sched_getcpu)();
}

RECLAIMSIM_HOOK_AS("_ZNSt6thread20hardware_concurrencyEv", unsigned, processor_count) {
  constexpr unsigned kSimulatedProcessors = 4;
  if (has_simulated_identity()) return kSimulatedProcessors;
  // Every new memtable asks, and the C library reads a file each time.
  static const int count = get_nprocs();
  return count;
}

#define RECLAIMSIM_RANDOM_DEVICE "_ZNSt13random_device9_M_getvalEv"
RECLAIMSIM_HOOK_AS(RECLAIMSIM_RANDOM_DEVICE, unsigned, random_device, void* device) {
  if (has_simulated_identity()) return static_cast<unsigned>(*next_random());
  return RECLAIMSIM_ORIGINAL_OF(RECLAIMSIM_RANDOM_DEVICE, random_device)(device);
}

RECLAIMSIM_HOOK(ssize_t, getrandom, void* bytes, std::size_t size, unsigned flags) {
  if (!has_simulated_identity()) return RECLAIMSIM_ORIGINAL(getrandom)(bytes, size, flags);
  fill_randomly(bytes, size);
  return static_cast<ssize_t>(size);
}

RECLAIMSIM_HOOK(int, getentropy, void* bytes, std::size_t size) {
  if (!has_simulated_identity()) return RECLAIMSIM_ORIGINAL(getentropy)(bytes, size);
  fill_randomly(bytes, size);
  return 0;
}

std::optional<long> simulate_identity_call(long number, const SystemCallArguments& arguments) {
  if (!has_simulated_identity()) return std::nullopt;
  if (number == SYS_getpid) return kSimulatedProcess;
  if (number == SYS_gettid) return simulated_thread_id();
  if (number != SYS_getrandom) return std::nullopt;
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  fill_randomly(reinterpret_cast<void*>(arguments[0]), arguments[1]);
  return arguments[1];
}

}  // namespace reclaimsim::threads
