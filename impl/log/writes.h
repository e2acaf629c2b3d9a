// Writing and deleting objects: where the schemes differ.
#pragma once

#include <string_view>

#include "impl/log/master.h"

namespace reclaimsim::log {

// The object is within the limits.
Version write_object(Master& master, const Key& key, std::string_view value);

// The key is in the index.
void delete_object(Master& master, const Key& key);

}  // namespace reclaimsim::log
