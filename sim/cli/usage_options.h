// --options-file and --without.
#pragma once

#include "sim/cli/invocation.h"
#include "sim/search/usage.h"

namespace reclaimsim {

// With --set on top of the file. Throws InputError.
Usage read_usage(const Invocation& invocation, const Subject& subject);

// Adds the two options to the report, and what the file says that no run honours.
void report_usage(const Invocation& invocation, const Usage& usage, Report& report);

}  // namespace reclaimsim
