#pragma once

#include <sys/types.h>

#include <vector>

namespace reclaimsim {

// Children, their children and so on, as they are now.
std::vector<pid_t> descendants_of(pid_t process);

}  // namespace reclaimsim
