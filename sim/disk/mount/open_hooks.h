// Opening a file, for the hooks that build on it.
#pragma once

#include <optional>
#include <string_view>

#include "sim/disk/mount/route.h"

namespace reclaimsim::disk {

// A descriptor, or -1 and errno. Nothing if the original function must open the file.
std::optional<int> open_simulated(std::string_view call, Route& route, int flags, mode_t mode);

}  // namespace reclaimsim::disk
