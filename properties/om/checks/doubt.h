// Reads the actual usage and snapshots, so that the model can predict a reply that depends on how
// far reclamation has come. Each is none if the target does not promise that its replies follow
// from it, or if it could decide nothing.
#pragma once

#include <optional>
#include <string_view>

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

std::optional<model::Usage> counted_usage(Rig& rig, std::string_view bucket);
std::optional<std::size_t> unpurged_in(Rig& rig, std::string_view bucket);
std::optional<std::size_t> unpurged_near_limit(Rig& rig);

}  // namespace reclaimsim::om
