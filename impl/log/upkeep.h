// The services that look after replicas. Each returns whether it found work, and takes the `pick`th
// piece.
#pragma once

#include <cstddef>

#include "impl/log/master.h"

namespace reclaimsim::log {

bool repair_one_segment(Master& master, std::size_t pick);  // with a holder that is down
bool sweep_one_backup(Master& master, std::size_t pick);    // of replicas that it does not hold

}  // namespace reclaimsim::log
