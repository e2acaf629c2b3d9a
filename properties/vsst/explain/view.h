#pragma once

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

// The model beside the tree. Each file is a bar, retained once the latest version has left it.
View view_of(const Rig& rig);

}  // namespace reclaimsim::vsst
