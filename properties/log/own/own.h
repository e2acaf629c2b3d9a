// Our implementation of the log, as a target.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "properties/log/world/inspected_target.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

std::unique_ptr<InspectedTarget> open_own(const Setup& setup, const model::Store& store,
                                          Reporter& reporter);
std::vector<std::string> own_probes();
std::vector<PlantedBug> own_bugs();

}  // namespace reclaimsim::log
