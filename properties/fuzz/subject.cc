// libFuzzer's bytes are the generator's choices. libFuzzer ignores arguments that start with "--",
// so those are ours: --subject=, --bug=, --focus=, --set=, --store=, --events=, --known= and
// --out=.
//
// A find may be an abort, which leaves no chance to save anything. So libFuzzer keeps only the
// bytes, and a second call with --explain=FILE runs them in a worker and shrinks their trace.
#include <cstdlib>
#include <iostream>

#include "properties/built_subjects.h"
#include "sim/cli/files.h"
#include "sim/cli/findings.h"
#include "sim/cli/known.h"
#include "sim/search/avoidance.h"
#include "sim/search/byte_choices.h"
#include "sim/trace/grammar.h"
#include "sim/trace/limits.h"

namespace reclaimsim {
namespace {

const Subject* fuzzed_subject = nullptr;
GenerateOptions fuzzed_options;
std::vector<KnownBug> known_bugs;

int explain(const Invocation& invocation, const std::string& input_path) {
  const Result result = *Worker(*fuzzed_subject, kDefaultHangLimit, {fuzzed_options, known_bugs})
                             .run({.bytes = read_file(input_path)});
  if (!result.failure) {
    std::cerr << input_path << " breaks no property when it runs alone. " << result.input_error
              << result.harness_error << "\n";
    return kExitHarnessFailed;
  }
  const std::string stem = fuzzed_subject->name + "-fuzz";
  Report report{.command = "fuzz"};
  ShrinkPlan plan = shrink_plan(invocation, *fuzzed_subject);
  plan.known = known_bugs;
  const Finding finding{
      .failure = *result.failure,
      .full_trace_path = save_trace(invocation, stem, ".full.trace",
                                    saved_text(*fuzzed_subject, result.trace), report)};
  report_failures(invocation, *fuzzed_subject, {{finding, result.trace, stem}}, plan, report);
  return report.errors.empty() ? kExitFailed : kExitHarnessFailed;
}

void configure(std::span<char* const> arguments) {
  static const std::vector<Subject> subjects = built_subjects();
  Invocation invocation{
      .subjects = subjects,
      .program = std::filesystem::path(arguments[0]).replace_filename("reclaimsim"),
      .text = &std::cout,
      .complaints = &std::cerr};
  for (const std::string argument : arguments) {
    const std::size_t equals = argument.find('=');
    invocation.given[argument.substr(0, equals)].push_back(argument.substr(equals + 1));
  }
  fuzzed_subject = &invocation.subject();
  if (invocation.has("--focus")) {
    fuzzed_options.focus = find_focus(*fuzzed_subject, *invocation.value("--focus")).name;
  }
  fuzzed_options.settings = invocation.settings(*fuzzed_subject);
  fuzzed_options.bug = invocation.bug(*fuzzed_subject);
  fuzzed_options.events = invocation.number("--events", 1, kMostEvents);
  Report unused{.command = "fuzz"};
  known_bugs = still_failing(invocation, *fuzzed_subject, load_known(invocation), unused);
  if (invocation.has("--explain")) std::exit(explain(invocation, *invocation.value("--explain")));
}

}  // namespace
}  // namespace reclaimsim

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  try {
    reclaimsim::configure({*argv, static_cast<std::size_t>(*argc)});
  } catch (const reclaimsim::InputError& error) {
    std::cerr << "fuzz: " << error.what() << "\n";
    std::exit(reclaimsim::kExitBadInput);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace reclaimsim;
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  ByteChoices choices(input);
  Avoidance avoidance(known_bugs, input);
  const auto executor = execute_generated(*fuzzed_subject, choices, fuzzed_options, {}, &avoidance);
  executor->end_threads();
  if (executor->failed()) {
    std::cerr << executor->failure()->property << " failed\n";
    std::abort();
  }
  return 0;
}
