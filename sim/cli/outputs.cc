#include "sim/cli/outputs.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "sim/cli/files.h"
#include "sim/report/json.h"
#include "sim/report/junit.h"
#include "sim/search/interrupt.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

using Format = std::pair<const char*, std::string (*)(const Report&)>;

// Not standard output, a pipe or a device, each of which takes one report and no second.
bool is_rewritable(const Invocation& invocation, std::string_view option) {
  if (invocation.value(option).value_or("-") == "-") return false;
  std::error_code ignored;
  const auto status = std::filesystem::symlink_status(*invocation.value(option), ignored);
  return !std::filesystem::exists(status) || std::filesystem::is_regular_file(status);
}

}  // namespace

void check_outputs(const Invocation& invocation) {
  std::vector<std::string> taken;
  for (const char* option :
       {"FILE", "PATH", "--save-trace", "--known", "--against", "--options-file"}) {
    for (std::string& path : invocation.values(option)) taken.push_back(std::move(path));
  }
  std::erase(taken, "-");
  for (const char* option : {"--json", "--junit", "--html"}) {
    if (!invocation.has(option)) continue;
    const std::string path = *invocation.value(option);
    const auto is_same = [&](const std::string& other) { return same_file(path, other); };
    if (path != "/dev/null" && std::ranges::any_of(taken, is_same))
      throw overwrite_error(option, path);
    if (lower_case(path).ends_with(".trace") && std::filesystem::exists(path)) {
      throw InputError(fmt::format("{} would overwrite the trace {}", option, printable(path)));
    }
    if (path != "-") check_can_write(path);
    taken.push_back(path);
  }
}

std::filesystem::path output_directory(const Invocation& invocation) {
  std::filesystem::path directory = invocation.value("--out").value_or("reclaimsim-out");
  check_can_write_in(directory);
  return directory;
}

void try_output(const Invocation& invocation, Report& report, const std::function<void()>& write) {
  try {
    write();
  } catch (const InputError& error) {
    if (std::ranges::find(report.unwritten, error.what()) != report.unwritten.end()) return;
    invocation.complain(error.what());
    report.unwritten.emplace_back(error.what());
  }
}

void remove_old_reports(const Invocation& invocation) {
  if (!std::exchange(invocation.reports_are_old, false)) return;
  for (const char* option : {"--json", "--junit"}) {
    std::error_code shown_by_the_last_write;
    if (is_rewritable(invocation, option)) {
      std::filesystem::remove(*invocation.value(option), shown_by_the_last_write);
    }
  }
}

void write_early_reports(const Invocation& invocation, const Report& report) {
  invocation.reports_are_old = false;
  for (const auto& [option, format] : {Format{"--json", report_json}, {"--junit", report_junit}}) {
    try {
      if (is_rewritable(invocation, option)) invocation.write_output(option, format(report));
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the last write will say why
    }
  }
}

// JSON comes last, so that it can tell of every other output that failed.
void write_reports(const Invocation& invocation, Report& report) {
  for (const auto& output : {Format{"--junit", report_junit}, {"--json", report_json}}) {
    if (!invocation.has(output.first)) continue;
    try_output(invocation, report,
               [&] { invocation.write_output(output.first, output.second(report)); });
  }
}

int finish(const Invocation& invocation, Report& report) {
  invocation.print(summary(report, invocation.style));
  write_reports(invocation, report);
  if (!report.errors.empty()) return kExitHarnessFailed;
  if (!report.unwritten.empty()) return kExitBadInput;
  if (!report.findings.empty()) return kExitFailed;
  // As a shell reports a command that the signal has ended.
  if (report.partial) return 128 + interruption();
  return report.ok() ? kExitHeld : kExitFailed;
}

}  // namespace reclaimsim
