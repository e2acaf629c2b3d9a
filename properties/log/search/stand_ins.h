// What the shrinker may try in place of an event.
#pragma once

#include <vector>

#include "reclaimsim/event.h"

namespace reclaimsim::log {

std::vector<Event> stand_ins_for(const Event& event);

}  // namespace reclaimsim::log
