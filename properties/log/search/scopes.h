// The small worlds of `explore`. Requests and faults have a budget; background steps need none,
// since they run out of work.
#pragma once

#include <vector>

#include "properties/log/state/state.h"
#include "properties/log/target/target.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

std::vector<Scope> explore_scopes();
std::vector<Event> enabled_events(const State& state, const target::Target& target);

}  // namespace reclaimsim::log
