// What each event does to the store and to the model. Each returns its reply.
#pragma once

#include <string>

#include "properties/vsst/state/rig.h"

namespace reclaimsim::vsst {

inline constexpr const char* kEmptyRange = "refused: the range is empty";
inline constexpr const char* kNameTaken = "refused: the name is taken";
inline constexpr const char* kInterrupted = "interrupted";
// A plain snapshot loses excised data by design, so the two are kept apart.
inline constexpr const char* kPlainSnapshotInTheWay = "refused: an excise cuts a plain snapshot";

// The options `from` and `to`.
model::Range range_in(const Event& event);

// changes.cc
std::string apply_write(Rig& rig, const Event& event);
std::string apply_commit(Rig& rig, const Event& event);
std::string apply_ingest(Rig& rig, const Event& event);  // and excise, prepared or whole

// reads.cc
std::string apply_get(Rig& rig, const Event& event);
std::string apply_scan(Rig& rig, const Event& event);
std::string apply_take(Rig& rig, const Event& event);     // a snapshot or a checkpoint
std::string apply_release(Rig& rig, const Event& event);  // either of those, or an iterator
std::string apply_iterator(Rig& rig, const Event& event);
std::string apply_bounds(Rig& rig, const Event& event);
std::string apply_move(Rig& rig, const Event& event);  // and seek

// checkpoints.cc
std::string apply_prepare_checkpoint(Rig& rig, const Event& event);
std::string finish_checkpoint(Rig& rig);
// The model keeps a copy of the store for each change meanwhile, so their number is bounded.
void finish_checkpoint_if_overdue(Rig& rig);

// background.cc
std::string apply_step(Rig& rig, const Event& event);
std::string apply_flush(Rig& rig, const Event& event);
std::string apply_start_compaction(Rig& rig, const Event& event);
std::string apply_compact(Rig& rig, const Event& event);
// Steps the first of `services` that is not idle, until all are or `is_over`; or fails `settles`.
void run_to_end(Rig& rig, const std::vector<Service>& services, bool (*is_over)(const Rig&));

// settle.cc
void apply_settle(Rig& rig);

}  // namespace reclaimsim::vsst
