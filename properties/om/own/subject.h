// Our own server as a target.
#pragma once

#include <memory>

#include "properties/om/target/target.h"

namespace reclaimsim::om {

Subject own_subject();

// Probes go to `recorder`, if there is one.
std::unique_ptr<Target> open_own_target(const Setup& setup, Recorder* recorder);

}  // namespace reclaimsim::om
