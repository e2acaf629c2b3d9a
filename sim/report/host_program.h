#pragma once

#include <string>

namespace reclaimsim {

// Tells one build of a user's program from another. Empty in ours, which its commit describes.
const std::string& host_program_id();

}  // namespace reclaimsim
