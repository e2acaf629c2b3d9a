#pragma once

#include <memory>

#include "properties/vsst/target/target.h"

namespace reclaimsim::vsst {

std::unique_ptr<World> open_world(const Setup& setup, Recorder& recorder,
                                  std::unique_ptr<Target> target);

}  // namespace reclaimsim::vsst
