#include "sim/cli/trace_file.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/cli/files.h"
#include "sim/trace/grammar.h"
#include "sim/trace/parse.h"
#include "sim/trace/text.h"

namespace reclaimsim {

TraceFile load_trace_file(const Invocation& invocation, const std::string& path) {
  std::vector<Subject> grammars(invocation.subjects.begin(), invocation.subjects.end());
  // With --bug in its place, the trace's own need not be one that the adapter has.
  if (invocation.replaced != nullptr && invocation.has("--bug")) {
    std::ranges::copy(invocation.replaced->bugs, std::back_inserter(grammars[0].bugs));
  }
  auto [trace, lines] = parse_with_lines(read_file(path), path, grammars);
  const Subject& subject = find_subject(invocation.subjects, trace.subject);
  if (invocation.replaced != nullptr && subject.name != invocation.replaced->name) {
    throw InputError(fmt::format("{}: the trace's subject is {}, but the adapter is one for {}",
                                 printable(path), subject.name, invocation.replaced->name));
  }
  trace.bug = invocation.bug(subject, trace.bug);
  for (const auto& [key, value] : invocation.settings(subject)) trace.settings[key] = value;
  return {.path = path, .subject = &subject, .trace = std::move(trace), .lines = std::move(lines)};
}

std::optional<Result> replay_file(const Invocation& invocation, const TraceFile& file,
                                  const std::string& keep, Worker* warm) {
  invocation.show_progress("replaying " + printable(file.path));
  if (invocation.has("--stop-at") && file.trace.events.empty()) {
    throw InputError("--stop-at: the trace has no event");
  }
  const Job job{.trace = file.trace,
                .narrating = true,
                .file_operations = invocation.has("--file-operations"),
                .keep = keep,
                .stop_at = invocation.number("--stop-at", 1, file.trace.events.size()).value_or(0)};
  Worker fresh(*file.subject, invocation.hang_limit());
  Worker& worker = warm != nullptr ? *warm : fresh;
  std::optional<Result> result = invocation.has("--in-process") || invocation.has("--stop-at")
                                     ? worker.run_in_this_process(job)
                                     : worker.run(job);
  if (result && !result->input_error.empty()) {
    const std::string line =
        result->refused_event == 0 ? "" : fmt::format(":{}", file.lines[result->refused_event - 1]);
    throw InputError(printable(file.path) + line + ": " + result->input_error);
  }
  if (result) check_installation(*file.subject, *result, invocation.hang_limit());
  return result;
}

}  // namespace reclaimsim
