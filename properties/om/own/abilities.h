#pragma once

#include "properties/om/target/abilities.h"

namespace reclaimsim::om {

// Everything.
const Abilities& own_abilities();

}  // namespace reclaimsim::om
