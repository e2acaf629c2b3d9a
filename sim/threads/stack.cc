#include "sim/threads/stack.h"

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdint>

namespace reclaimsim::threads {
namespace {

// From the lowest address: the signal handlers' stack, a guard, and the thread's stack.
constexpr std::size_t kHandlerBytes = std::size_t{256} << 10U;
constexpr std::size_t kGuardBytes = std::size_t{256} << 10U;
constexpr std::size_t kLeastStackBytes = std::size_t{8} << 20U;

// Where neither the system nor an allocator or a sanitizer puts anything.
constexpr std::uintptr_t kFirstSlot = 0x2000'0000'0000;
constexpr std::uintptr_t kSlotBytes = std::uintptr_t{16} << 20U;

std::size_t wanted_stack_bytes(const pthread_attr_t* attributes) {
  std::size_t bytes = 0;
  if (attributes != nullptr) pthread_attr_getstacksize(attributes, &bytes);
  return (std::max(bytes, kLeastStackBytes) + kGuardBytes - 1) / kGuardBytes * kGuardBytes;
}

void* map_in_first_free_slot(std::size_t bytes) {
  const auto map = [&](std::uintptr_t address, int flags) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    return mmap(reinterpret_cast<void*>(address), bytes, PROT_READ | PROT_WRITE,
                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK | flags, -1, 0);
  };
  for (std::uintptr_t slot = kFirstSlot;; slot += kSlotBytes) {
    void* const start = map(slot, MAP_FIXED_NOREPLACE);
    if (start != MAP_FAILED) return start;
    if (errno != EEXIST) return map(0, 0);
  }
}

}  // namespace

Stack::Stack(const pthread_attr_t* attributes)
    : bytes_(kHandlerBytes + kGuardBytes + wanted_stack_bytes(attributes)) {
  void* const start = map_in_first_free_slot(bytes_);
  if (start == MAP_FAILED) return;
  start_ = static_cast<char*>(start);
  madvise(start_, bytes_, MADV_NOHUGEPAGE);
  mprotect(start_ + kHandlerBytes, kGuardBytes, PROT_NONE);
}

Stack::~Stack() {
  if (start_ != nullptr) munmap(start_, bytes_);
}

bool Stack::put_into(pthread_attr_t& attributes) const {
  constexpr std::size_t kBelow = kHandlerBytes + kGuardBytes;
  return start_ != nullptr &&
         pthread_attr_setstack(&attributes, start_ + kBelow, bytes_ - kBelow) == 0;
}

void Stack::serve_signals() const {
  stack_t present = {};
  sigaltstack(nullptr, &present);
  if ((present.ss_flags & SS_DISABLE) == 0) return;  // a sanitizer's
  const stack_t own{.ss_sp = start_, .ss_flags = 0, .ss_size = kHandlerBytes};
  sigaltstack(&own, nullptr);
}

}  // namespace reclaimsim::threads
