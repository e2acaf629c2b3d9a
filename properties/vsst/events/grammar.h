#pragma once

#include <vector>

#include "reclaimsim/event.h"

namespace reclaimsim::vsst {

std::vector<EventSpec> event_specs();
std::vector<Event> stand_ins(const Event& event);

}  // namespace reclaimsim::vsst
