// The shrinker's passes. shrink.cc explains their order.
#pragma once

#include <string>
#include <vector>

#include "sim/shrink/reduction.h"

namespace reclaimsim {

// remove.cc
void remove_words(Reduction& reduction);
void remove_chunks(Reduction& reduction);
void remove_singles(Reduction& reduction);  // until none can go
void remove_repeats(Reduction& reduction);
void remove_pairs(Reduction& reduction);
// `step key-gc` and `step compaction` are as different as two words.
std::string sort_of(const Reduction& reduction, const Event& event);

// guesses.cc: cuts that each remove much and mostly succeed, for when replays are few.
// `replies` has one for each event.
void remove_likely_bystanders(Reduction& reduction, std::span<const std::string> replies,
                              const Failure& failure);

// The positions of all events that equal the one at `index`.
std::vector<std::size_t> repeats_of(const Reduction& reduction, std::size_t index);

// simplify.cc
void remove_many_settings(Reduction& reduction);  // of a trace that has dozens
void simplify_settings(Reduction& reduction);
void simplify_events(Reduction& reduction);

// names.cc
void remove_names(Reduction& reduction);
void merge_names(Reduction& reduction);
void plain_names(Reduction& reduction);

// detours.cc
void use_stand_ins(Reduction& reduction);
void end_early(Reduction& reduction);
void try_merged_names(Reduction& reduction);
void try_other_settings(Reduction& reduction);
void try_other_orders(Reduction& reduction);

// For a subject with threads. `list` gives the pauses that could come inside a trace's last event.
using PauseList = std::function<std::vector<Event>(const Trace&)>;
void try_fewer_pauses(Reduction& reduction, const PauseList& list);

}  // namespace reclaimsim
