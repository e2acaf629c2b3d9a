// What the commands do with a failure: say it at once, shrink it, save it and explain it.
#pragma once

#include <string>
#include <vector>

#include "sim/cli/invocation.h"
#include "sim/shrink/shrink.h"

namespace reclaimsim {

// The command that replays this file with the options that this invocation needed.
std::string replay_command_line(const Invocation& invocation, const std::string& path,
                                const std::vector<std::string>& options = {});

// The trace's text, after a comment that names this build and the system.
std::string saved_text(const Subject& subject, const Trace& trace);

// Saves it as STEM.EXTENSION in the output directory. Returns its path, or nothing if that failed.
std::string save_trace(const Invocation& invocation, std::string_view stem,
                       std::string_view extension, std::string_view text, Report& report);

struct Failed {
  Finding finding;  // holds the failure, and the path of the full trace if there is one
  Trace trace;
  std::string stem;  // of the files to save
};

// Shrinks the trace, and puts the result into `finding`, as describe_shrunk() does.
Shrunk shrink_finding(const Invocation& invocation, const Subject& subject, const Trace& trace,
                      ShrinkPlan plan, Finding& finding);
void describe_shrunk(const Subject& subject, const Shrunk& shrunk, Seconds allowed,
                     Finding& finding);

// Saves the trace and its picture, and puts their paths into `finding`.
void save_shrunk(const Invocation& invocation, const Subject& subject, const Shrunk& shrunk,
                 const std::string& stem, Finding& finding, Report& report);

enum class Explain { each_at_once, not_yet };

// Adds each to the report, which is written before shrinking and after each failure. One that does
// not come back, on a subject that should repeat itself, goes into the report's errors too.
void report_failures(const Invocation& invocation, const Subject& subject,
                     std::vector<Failed> failures, const ShrinkPlan& plan, Report& report,
                     Explain explain = Explain::each_at_once);

// From --hang-after and --shrink-time, keeping the settings of --set and --store.
ShrinkPlan shrink_plan(const Invocation& invocation, const Subject& subject);

}  // namespace reclaimsim
