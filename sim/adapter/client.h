// The client side of the adapter protocol, which docs/adapters.md describes.
#pragma once

#include <span>
#include <string>

#include "reclaimsim/subject.h"
#include "sim/search/watchdog.h"

namespace reclaimsim {

// Greets the program, and returns the one of `subjects` that it names, with its worlds on it. Each
// worker then starts the program for itself. The last copy of the subject waits for all of those to
// be gone. Throws HarnessError.
Subject subject_against(const std::string& program, std::span<const Subject> subjects,
                        Seconds hang_limit);

}  // namespace reclaimsim
