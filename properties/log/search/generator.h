// Swarm testing: each seed has its own settings, keys, sizes, and kinds of event with their
// weights.
#pragma once

#include "model/log/store.h"
#include "properties/log/target/target.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

Values draw_settings(Choices& swarm);

// Looks at `store` and `target` for as long as it is used.
Generator make_generator(const model::Store& store, const target::Target& target, Choices& swarm);

}  // namespace reclaimsim::log
