// A target beside its model, for the length of one run.
#pragma once

#include <memory>

#include "properties/log/world/inspected_target.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

std::unique_ptr<World> open_world(const Setup& setup, Recorder& recorder,
                                  InspectedTarget::Open open_target);

}  // namespace reclaimsim::log
