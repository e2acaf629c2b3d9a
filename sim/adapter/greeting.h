#pragma once

#include "reclaimsim/adapter.h"

namespace reclaimsim {

// Words of `can` for an adapter on the harness's disk, whatever its subject.
inline constexpr std::string_view kStops = "stop";
inline constexpr std::string_view kNeedsNoOptionsFiles = "no-options-files";
inline constexpr std::string_view kSurvivesErrors = "survives-errors";

constexpr int kProtocolVersion = 1;

// Throws std::invalid_argument, naming the member at fault.
Greeting read_greeting(const nlohmann::json& answer);

}  // namespace reclaimsim
