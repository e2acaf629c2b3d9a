#pragma once

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

inline constexpr const char* kErrorsFocus = "errors";

// Each run draws its own keys, its own value sizes, and its own weight for every kind of event.
Generator make_generator(const Rig& rig, std::string_view focus, Choices& swarm);

}  // namespace reclaimsim::vsst
