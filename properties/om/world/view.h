#pragma once

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

View view_of(const Rig& rig);

}  // namespace reclaimsim::om
