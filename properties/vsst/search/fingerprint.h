#pragma once

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

// The model's part of a state of `explore`.
void fingerprint_model(const Rig& rig, Hasher& hasher);

}  // namespace reclaimsim::vsst
