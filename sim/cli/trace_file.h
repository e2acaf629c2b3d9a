// A trace that the command line names.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/cli/invocation.h"

namespace reclaimsim {

struct TraceFile {
  std::string path;
  const Subject* subject;
  Trace trace;  // with --bug, --set and --store applied
  std::vector<std::size_t> lines;
};

// Throws InputError.
TraceFile load_trace_file(const Invocation& invocation, const std::string& path);

// A narrating replay in a worker, which writes its disk to `keep` unless that is empty. Nothing if
// the program was interrupted. Throws InputError.
std::optional<Result> replay_file(const Invocation& invocation, const TraceFile& file,
                                  const std::string& keep = {}, Worker* warm = nullptr);

}  // namespace reclaimsim
