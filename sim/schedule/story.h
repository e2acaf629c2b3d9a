// The part of a failure's story that is about threads.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "reclaimsim/trace.h"
#include "sim/schedule/turn.h"

namespace reclaimsim::schedule {

// Where each thread was held, what ran meanwhile, and what it did next.
std::vector<std::string> tell_of_turns(std::span<const Turn> turns, const Trace& trace);

// As in "ran Store::put, and was paused before a lock in Store::put".
std::string turn_words(const Turn& turn);

}  // namespace reclaimsim::schedule
