// Background work, for the events that run it.
#pragma once

#include <cstddef>

#include "properties/log/events/rig.h"

namespace reclaimsim::log {

// One step, with a read of each object that it moved. A step that ends in a stop did not work.
target::Step checked_step(const Rig& rig, target::Service service, std::size_t pick);

}  // namespace reclaimsim::log
