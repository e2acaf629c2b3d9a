// One run, as it is asked of a worker and as it comes back.
#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "sim/search/executor.h"
#include "sim/search/journal.h"
#include "sim/search/usage.h"
#include "sim/search/watchdog.h"
#include "sim/trace/known_bug.h"

namespace reclaimsim {

// How seeds become runs.
struct Generation {
  GenerateOptions options = {};
  std::span<const KnownBug> known = {};  // which some seeds avoid
  bool both_stores = false;
  Usage usage = {};
};

struct Job {
  std::optional<std::uint64_t> seed = {};  // generates this seed
  std::optional<std::string> bytes = {};   // or generates from a fuzzer's input
  Trace trace = {};                        // or, with neither, replays this
  bool rerun = false;            // runs the seed again, and its trace too, and compares digests
  bool narrating = false;        // fills Result::trace and Result::steps even if the run passes
  bool file_operations = false;  // adds them to the steps
  std::string keep = {};         // a directory that receives the simulated disk
  bool branching = false;        // fills Result::branches, and settles after the trace
  std::uint64_t stop_at = 0;     // the number of an event before which to trap

  static auto parts(auto& self) {
    return std::tie(self.seed, self.bytes, self.trace, self.rerun, self.narrating,
                    self.file_operations, self.keep, self.branching, self.stop_at);
  }
};

struct Result {
  Totals totals = {};
  std::optional<Failure> failure = {};
  std::string input_error = {};
  std::uint64_t refused_event = 0;  // the number of the one that the input error is about, if any
  std::string harness_error = {};
  std::string divergence = {};  // how a rerun differed
  Branches branches = {};
  std::vector<std::uintptr_t> code_addresses = {};  // that the run had to look up
  bool has_threads = false;                         // and so has used up its process
  bool needs_fresh_process = false;                 // and did not run

  // Read from the journal, after a failure, an error or a narrating job.
  Trace trace = {};
  std::vector<Step> steps = {};
  bool died = false;      // the worker aborted or hung
  std::string kind = {};  // of the failure

  static auto parts(auto& self) {
    return std::tie(self.totals, self.failure, self.input_error, self.refused_event,
                    self.harness_error, self.divergence, self.branches, self.code_addresses,
                    self.has_threads, self.needs_fresh_process);
  }
};

// The worker's side. A world with threads opens only in a process that has run nothing yet.
Result perform(const Subject& subject, const Generation& generation, const Job& job,
               Journal& journal, Seconds hang_limit, bool is_process_fresh);

}  // namespace reclaimsim
