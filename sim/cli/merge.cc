#include "sim/report/merge.h"

#include <algorithm>

#include "sim/cli/files.h"
#include "sim/cli/outputs.h"
#include "sim/report/json.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

// An earlier merge may have left its result among the shards.
std::vector<ShardReport> read_shards(const Invocation& invocation) {
  const std::vector<std::string> named = invocation.values("REPORT");
  std::vector<ShardReport> shards;
  for (const std::string& path : expand_directories(named, ".json")) {
    const auto is_output = [&](const char* option) {
      return path != "-" && invocation.has(option) && same_file(path, *invocation.value(option));
    };
    if (is_output("--junit")) throw overwrite_error("--junit", path);
    Report report = parse_report(read_file(path), path);
    if (report.command == "run") {
      if (is_output("--json")) throw overwrite_error("--json", path);
      shards.push_back({path, std::move(report)});
    } else if (!is_output("--json") && std::ranges::find(named, path) != named.end()) {
      throw InputError(printable(path) +
                       ": not a report of `run --json`: it was written by 'merge'");
    }
  }
  if (shards.empty()) throw InputError("merge found no report of `run --json`");
  return shards;
}

int merge_files(const Invocation& invocation) {
  Report report = merge_reports(read_shards(invocation));
  report.probes_required = invocation.has("--require-probes");
  for (const Finding& finding : report.findings) {
    invocation.print(explanation(finding, invocation.style) + "\n");
  }
  invocation.print(coverage(report));
  return finish(invocation, report);
}

}  // namespace

Command merge_command() {
  return {.name = "merge",
          .summary = "Join the reports of a run's shards into one",
          .options = {{"REPORT", "", "What each `run --shard I/N --json FILE` wrote", true},
                      require_probes_option(),
                      junit_option()},
          .examples = {"merge shard-*.json", "merge shards/ --json all.json --junit all.xml"},
          .run = merge_files};
}

}  // namespace reclaimsim
