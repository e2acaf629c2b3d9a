// Each seed has its own keys, sizes and weights, and its own way to mix outages with crashes.
#pragma once

#include "model/log/store.h"
#include "properties/log/target/target.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

// Looks at `store` and `target` for as long as it is used.
Generator make_generator(const model::Store& store, const target::Target& target, Choices& swarm);

}  // namespace reclaimsim::log
