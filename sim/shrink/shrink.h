#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "sim/search/worker.h"

namespace reclaimsim {

constexpr Seconds kDefaultShrinkTime{60};

struct ShrinkPlan {
  Seconds hang_limit = kDefaultHangLimit;
  Seconds time = kDefaultShrinkTime;
  std::vector<std::string> fixed_settings = {};  // keep the values that they have
  std::span<const KnownBug> known = {};          // the failure must not turn into one of these
  std::function<void(std::size_t events, std::uint64_t replays)> progress = {};
};

struct Shrunk {
  enum class End {
    minimal,      // no single event can be removed
    out_of_time,  // or interrupted
    unsound,      // an expectation failed, which was written for this trace and for no shorter one
  };

  Trace trace;
  Failure failure;               // from a narrating replay, so with its story
  std::vector<Step> steps = {};  // of that replay
  End end = End::minimal;
  std::uint64_t replays = 0;
  // How often this trace was replayed in a fresh process, and how often it then failed. If it never
  // did, the trace and the failure are those that were last seen.
  std::uint64_t tries = 0;
  std::uint64_t came_back = 0;
  bool beside_stray_thread =
      false;  // in some replay, so it may not repeat whatever its subject says
};

// A shorter trace with a failure of the same kind. Unless time runs out, the same input gives the
// same result. When the program is interrupted, returns the shortest so far.
Shrunk shrink(const Subject& subject, const Trace& failing, const Failure& failure,
              const ShrinkPlan& plan);

}  // namespace reclaimsim
