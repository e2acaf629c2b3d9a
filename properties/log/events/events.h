// The subject's events, applied to any target and to the model beside it.
#pragma once

#include <string>
#include <vector>

#include "properties/log/events/rig.h"
#include "reclaimsim/event.h"

namespace reclaimsim::log {

std::vector<EventSpec> event_specs();

// Returns the reply.
std::string apply_event(const Rig& rig, const Event& event);

// The two halves of `settle`. The first brings up every backup and a master, and returns whether
// that went well. The second returns whether the target has come to rest, so that whatever it still
// holds is a leak.
bool end_faults(const Rig& rig);
bool settle_target(const Rig& rig);

}  // namespace reclaimsim::log
