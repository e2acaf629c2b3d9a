// Confirms on the real store what the search saw on a faster one.
#pragma once

#include <optional>
#include <string>

#include "sim/explore/search.h"

namespace reclaimsim::explore {

struct Confirmation {
  Trace trace;                     // with the real thing's settings
  std::optional<Failure> failure;  // on the real thing
  std::string disagreement;        // empty if the search and both replays agree
};

class Confirmer {
 public:
  Confirmer(const Subject& subject, Values confirm_with, Seconds hang_limit);

  // Replays a path as it was searched and on the real thing, and compares replies and verdicts.
  // `property` is what failed in the search, if anything. Nothing if the program was interrupted.
  std::optional<Confirmation> confirm(const Trace& searched, const std::string& property);

 private:
  Values confirm_with_;
  Worker worker_;
};

// Up to `count` of the states that were expanded, evenly spread, settled where the search did;
// and, unless `count` is 0, the first path to each event word and probe.
std::vector<Link> sample_paths(const Exploration& found, const Limits& limits, std::uint64_t count);

}  // namespace reclaimsim::explore
