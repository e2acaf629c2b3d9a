#pragma once

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

// Each run draws its own keys, its own value sizes, and its own weight for every kind of event.
Generator make_generator(const Rig& rig, Choices& swarm);

}  // namespace reclaimsim::vsst
