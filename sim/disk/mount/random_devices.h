// The kernel's files of random bytes. A scheduled thread reads the same from them on every run,
// with or without a mount.
#pragma once

#include <optional>
#include <span>

namespace reclaimsim::disk {

// A descriptor, or -1 and errno. Nothing for any other path, or on a thread that is not scheduled.
std::optional<int> open_random_device(const char* path, int flags);

// False on a thread that is not scheduled.
bool fill_with_random(std::span<char> buffer);

}  // namespace reclaimsim::disk
