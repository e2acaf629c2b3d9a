#pragma once

#include <string>
#include <vector>

#include "sim/disk/tree.h"

namespace reclaimsim::disk {

// What a fault took from a tree, in a few lines that complete "The event ...".
std::vector<std::string> tell_losses(const Tree& before, const Tree& after);

}  // namespace reclaimsim::disk
