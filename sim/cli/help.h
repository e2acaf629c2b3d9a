#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/cli/command.h"

namespace reclaimsim {

// Takes out of the help what none of these subjects has a use for. The parser still accepts it.
void hide_what_does_not_apply(std::span<const Subject> subjects, std::vector<Command>& commands);

// A line for each, under a heading.
std::string subject_list(std::span<const Subject> subjects);

}  // namespace reclaimsim
