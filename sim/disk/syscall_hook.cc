// syscall() is a back door to all that the other hooks simulate.
#include <sys/syscall.h>

#include "sim/disk/mount.h"
#include "sim/threads/hook.h"
#include "sim/threads/system_calls.h"

namespace reclaimsim::disk {

// A caller may pass fewer, and the rest are then whatever lies there, as for the original.
RECLAIMSIM_HOOK(long, syscall, long number, long first, long second, long third, long fourth,
                long fifth, long sixth) {
  if (number == SYS_getrandom && threads::is_in_allocator(RECLAIMSIM_CALLER)) {
    return RECLAIMSIM_ORIGINAL(syscall)(number, first, second, third, fourth, fifth, sixth);
  }
  const threads::SystemCallArguments arguments = {first, second, third, fourth, fifth, sixth};
  const std::optional<long> simulated = number == SYS_futex
                                            ? threads::simulate_futex(arguments, RECLAIMSIM_CALLER)
                                            : threads::simulate_identity_call(number, arguments);
  if (simulated) return *simulated;
  if (const std::optional<long> mounted = mounted_syscall(number, arguments)) return *mounted;
  return RECLAIMSIM_ORIGINAL(syscall)(number, first, second, third, fourth, fifth, sixth);
}

}  // namespace reclaimsim::disk
