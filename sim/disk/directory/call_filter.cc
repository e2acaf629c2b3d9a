#include "sim/disk/directory/call_filter.h"

#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cstddef>
#include <vector>

namespace reclaimsim::disk {
namespace {

#ifdef __aarch64__
constexpr std::uint32_t kArchitecture = AUDIT_ARCH_AARCH64;
#else
constexpr std::uint32_t kArchitecture = AUDIT_ARCH_X86_64;
#endif
constexpr std::uint32_t kX32Bit = 0x4000'0000;

// Newer than some headers. Without the first, a signal would repeat a call that the disk has made.
constexpr unsigned long kWaitKillable = 1UL << 5U;
constexpr unsigned long kSetListenerFlags = SECCOMP_IOW(4, std::uint64_t);
constexpr unsigned long kWakeOnSameProcessor = 1;

sock_filter load_word(std::size_t offset) {
  return {BPF_LD | BPF_W | BPF_ABS, 0, 0, static_cast<std::uint32_t>(offset)};
}

sock_filter skip(std::uint16_t test, std::uint32_t value, std::uint8_t if_true,
                 std::uint8_t if_false) {
  return {static_cast<std::uint16_t>(BPF_JMP | BPF_K | test), if_true, if_false, value};
}

std::vector<sock_filter> filter_program(std::span<const Trap> traps) {
  const sock_filter load_number = load_word(offsetof(seccomp_data, nr));
  const sock_filter notify = {BPF_RET | BPF_K, 0, 0, SECCOMP_RET_USER_NOTIF};
  std::vector<sock_filter> program = {load_word(offsetof(seccomp_data, arch)),
                                      skip(BPF_JEQ, kArchitecture, 1, 0),
                                      notify,
                                      load_number,
                                      skip(BPF_JSET, kX32Bit, 0, 1),
                                      notify};
  for (const auto& [number, when, argument, value] : traps) {
    if (when == Trap::When::always) {
      program.insert(program.end(), {skip(BPF_JEQ, number, 0, 1), notify});
      continue;
    }
    const std::uint8_t negated = when == Trap::When::no_bit_set ? 1 : 0;
    program.insert(
        program.end(),
        {skip(BPF_JEQ, number, 0, 4),
         load_word(offsetof(seccomp_data, args) + argument * sizeof(std::uint64_t)),
         skip(when == Trap::When::equal ? BPF_JEQ : BPF_JSET, value, negated, 1 - negated), notify,
         load_number});
  }
  program.push_back({BPF_RET | BPF_K, 0, 0, SECCOMP_RET_ALLOW});
  return program;
}

}  // namespace

int install_call_filter(std::span<const Trap> traps) {
  std::vector<sock_filter> program = filter_program(traps);
  const sock_fprog whole = {static_cast<std::uint16_t>(program.size()), program.data()};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return -1;
  const auto listener =
      static_cast<int>(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                               SECCOMP_FILTER_FLAG_NEW_LISTENER | kWaitKillable, &whole));
  // Only for speed, so a kernel may lack it.
  if (listener >= 0) ioctl(listener, kSetListenerFlags, kWakeOnSameProcessor);
  return listener;
}

bool is_native_call(std::uint32_t architecture, std::uint32_t number) {
  return architecture == kArchitecture && (number & kX32Bit) == 0;
}

}  // namespace reclaimsim::disk
