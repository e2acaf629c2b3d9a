// Delivering a command's results. No output depends on another having been written.
#pragma once

#include <filesystem>
#include <functional>

#include "sim/cli/invocation.h"

namespace reclaimsim {

// Reports replace earlier reports, and nothing else that the command was given. Throws InputError.
void check_outputs(const Invocation& invocation);

// From --out. Throws InputError if nothing could be saved there.
std::filesystem::path output_directory(const Invocation& invocation);

// Calls `write`. If that throws InputError, says so, and notes it in the report.
void try_output(const Invocation& invocation, Report& report, const std::function<void()>& write);

// So that an older verdict cannot pass for that of a command which is killed.
void remove_old_reports(const Invocation& invocation);

// Writes --json and --junit where they are files that can be written again later.
void write_early_reports(const Invocation& invocation, const Report& report);
void write_reports(const Invocation& invocation, Report& report);

// Prints the summary, writes the reports, and returns the exit status.
int finish(const Invocation& invocation, Report& report);

}  // namespace reclaimsim
