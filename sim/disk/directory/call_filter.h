// The seccomp filter that stops a program at each file call that the disk must see.
#pragma once

#include <cstdint>
#include <span>

namespace reclaimsim::disk {

// A system call is trapped always, or by the low half of one argument.
struct Trap {
  enum class When { always, any_bit_set, no_bit_set, equal };
  std::uint32_t number = 0;
  When when = When::always;
  std::uint32_t argument = 0;
  std::uint32_t value = 0;
};

// For this process and all that it starts. Calls of another architecture are always trapped.
// Returns the descriptor on which they arrive, or -1 with errno set.
int install_call_filter(std::span<const Trap> traps);

[[nodiscard]] bool is_native_call(std::uint32_t architecture, std::uint32_t number);

}  // namespace reclaimsim::disk
