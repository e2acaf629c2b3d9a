#pragma once

#include "reclaimsim/adapter.h"

namespace reclaimsim {

constexpr int kProtocolVersion = 1;

// Throws std::invalid_argument, naming the member at fault.
Greeting read_greeting(const nlohmann::json& answer);

}  // namespace reclaimsim
