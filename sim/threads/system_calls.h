// The parts of the hook on syscall(). Each returns nothing for a call that goes to the system.
#pragma once

#include <array>
#include <optional>

namespace reclaimsim::threads {

using SystemCallArguments = std::array<long, 6>;

std::optional<long> simulate_futex(const SystemCallArguments& arguments, const void* caller);

// Those that ask who or where a thread is, or for random bytes.
std::optional<long> simulate_identity_call(long number, const SystemCallArguments& arguments);

}  // namespace reclaimsim::threads
