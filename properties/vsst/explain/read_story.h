#pragma once

#include <string>
#include <vector>

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

// What happened to `key`, and where its versions lie now. Marks those files as damaged.
std::vector<std::string> story_of_read(Rig& rig, const Reader& reader, const std::string& key);

}  // namespace reclaimsim::vsst
