// What commands write as JSON. docs/commands.md describes the members.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sim/report/report.h"

namespace reclaimsim {

std::string report_json(const Report& report);
std::string bugs_json(std::span<const Subject> subjects);
std::string subjects_json(std::span<const Subject> subjects);

// Reads what `run` wrote; of what `merge` wrote, only the command. Throws InputError.
Report parse_report(std::string_view text, std::string_view file_name);

}  // namespace reclaimsim
