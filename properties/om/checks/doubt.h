// What ends the model's doubt about how far reclamation has come: the usage and the snapshots that
// the target shows just before a request. The model holds both within its own bounds, and the
// answer must then follow from them. Each is none if the target does not promise that, or if it
// could decide nothing.
#pragma once

#include <optional>
#include <string_view>

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

std::optional<model::Usage> counted_usage(Rig& rig, std::string_view bucket);
std::optional<std::size_t> unpurged_in(Rig& rig, std::string_view bucket);
std::optional<std::size_t> unpurged_near_limit(Rig& rig);

}  // namespace reclaimsim::om
