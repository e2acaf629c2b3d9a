#pragma once

#include <nlohmann/json.hpp>

namespace reclaimsim {

// Keeps members in the order that they were written, for people who read the file.
using Json = nlohmann::ordered_json;

}  // namespace reclaimsim
