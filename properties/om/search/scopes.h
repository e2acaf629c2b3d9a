// What `explore` needs: small worlds, the events to try in each state, and what makes a state.
#pragma once

#include <vector>

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

std::vector<Scope> scopes();
std::vector<Event> events_in_scope(const Rig& rig);
bool settling_begins_with_flush(const Rig& rig);

// All but the target's share.
void add_fingerprint(const Rig& rig, Hasher& hasher);

}  // namespace reclaimsim::om
