// The properties, one to a file. Those about reads are in read_matches_model.h.
#pragma once

#include <string>

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

// All that must hold after every step. Does nothing while the event is interrupted.
void check_step(Rig& rig);
// Its part on tables and files. Returns the bounds of the tables that came and went.
std::vector<model::Range> check_layout(Rig& rig, bool thorough);

void check_levels_ordered(Rig& rig, const Splice& splice);
void check_no_referenced_reclaim(Rig& rig, const Changes& changes);

// Restarts the store, and checks what survived.
void recover(Rig& rig);

void check_no_leak(Rig& rig);
void check_no_leak_after_full_compaction(Rig& rig);
// For a black box. Whether nothing is stored, and yet its files are larger than they may then be.
bool has_excess_bytes(const Rig& rig);
void report_excess_bytes(Rig& rig, std::vector<std::string> story);

std::string check_expectation(Rig& rig, const Event& event);

}  // namespace reclaimsim::vsst
