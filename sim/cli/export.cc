#include <fmt/core.h>

#include <ostream>

#include "reclaimsim/native.h"
#include "sim/cli/installed.h"
#include "sim/cli/trace_file.h"
#include "sim/search/interrupt.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

int export_trace(const Invocation& invocation) {
  TraceFile file = load_trace_file(invocation, locate_trace(*invocation.value("FILE")));
  const std::shared_ptr<const Native> native = file.subject->native;
  if (!native || !native->write_program) {
    throw InputError(fmt::format("{}: a trace of the subject {} cannot be exported",
                                 printable(file.path), file.subject->name));
  }
  Subject exporting = *file.subject;
  exporting.open = native->open_for_export;
  file.subject = &exporting;
  const InterruptScope interruptible;
  const std::optional<Result> result = replay_file(invocation, file);
  if (!result) return 128 + interruption();
  if (!result->harness_error.empty()) throw HarnessError(result->harness_error);

  std::vector<std::vector<std::string>> notes;
  notes.reserve(result->steps.size());
  for (const Step& step : result->steps) notes.push_back(step.notes);
  try {
    if (result->failure && result->failure->property == kExpect) {
      throw InputError("a reply is not what `reply=` expects, and a program has no replies");
    }
    *invocation.data << native->write_program(result->trace, notes, result->failure) << std::flush;
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}: cannot be exported: {}", printable(file.path), printable(error.what())));
  }
  if (invocation.data->fail()) throw InputError("cannot write to standard output");
  for (const auto& [property, reason] : result->totals.unchecked) {
    invocation.complain(printable(fmt::format("{}: {}", property, reason)));
  }
  return kExitHeld;
}

}  // namespace

Command export_command() {
  return {.name = "export",
          .summary = "Print a trace as one C++ program that runs on real files, for a bug report",
          .options = {{"FILE", "", "The trace"}, trace_set_option(), hang_option()},
          .examples = {"export failure.trace > failure.cc"},
          .run = export_trace,
          .writes_json = false};
}

}  // namespace reclaimsim
