// Runs many seeds on several workers. Results are taken in the order of their seeds, whichever
// worker finishes first, so the counts, the digest and the first failure do not depend on `jobs`.
#pragma once

#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/search/worker.h"

namespace reclaimsim {

struct Shard {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
};

struct Plan {
  GenerateOptions generate = {};
  Usage usage = {};
  std::span<const KnownBug> known = {};
  std::uint64_t first_seed = 1;
  std::uint64_t last_seed = std::numeric_limits<std::uint64_t>::max();
  Shard shard = {};  // takes every count-th seed
  std::optional<Seconds> time = {};
  std::uint64_t jobs = 1;
  std::uint64_t rerun_every = 100;  // 0 for never
  Seconds hang_limit = kDefaultHangLimit;
  // Enough for a hang that a finding then explains. Any other has its seed run again.
  std::optional<Seconds> known_hang_limit = {};
  bool both_stores = false;
  bool keep_going = false;
  bool keep_last_trace = false;
};

// The seeds that failed in one way, and the run of the lowest.
struct FailingSeeds {
  std::string kind;
  std::vector<std::uint64_t> seeds;  // the lowest kListedSeeds
  std::uint64_t count = 0;
  Failure failure;
  Trace trace;
  std::uint64_t seeds_to_find = 0;
  std::uint64_t events_to_find = 0;
  Seconds time_to_find{};
  std::string wording = {};  // of the message
};

constexpr std::size_t kListedSeeds = 100;

// The seeds that a known bug ended.
struct KnownSeeds {
  std::vector<std::uint64_t> seeds = {};  // the lowest kListedSeeds
  std::uint64_t count = 0;
};

// A seed on which the harness failed.
struct SeedError {
  std::uint64_t seed = 0;
  std::string cause;
  Trace trace;
};

struct Campaign {
  std::uint64_t seeds = 0;
  std::uint64_t reruns = 0;
  Totals totals;
  std::vector<FailingSeeds> failures;  // one for each kind
  // Some later seeds of those kinds, which may have other causes. A seed that is neither here nor
  // worded as the lowest of its kind counts for the first of these with its wording.
  std::vector<FailingSeeds> samples;
  std::map<std::string, KnownSeeds> known;  // by the finding's path
  std::vector<SeedError> errors;            // the first few
  std::uint64_t errors_left_out = 0;
  Trace last_trace;  // when the plan asks for it
  Seconds elapsed{};
  bool interrupted = false;
};

// Calls `progress` a few times a second. Throws InputError if the subject refuses the settings.
Campaign run_campaign(const Subject& subject, const Plan& plan,
                      const std::function<void(const Campaign&)>& progress);

}  // namespace reclaimsim
