// Recovery follows a stop within the same event, or, if it must wait for a backup, within the event
// that brings one up. Both of these return the event's reply.
#pragma once

#include <string>

#include "properties/log/events/rig.h"

namespace reclaimsim::log {

std::string restart_after(const Rig& rig, const target::Stop& stop);
std::string recover_and_check(const Rig& rig);

}  // namespace reclaimsim::log
