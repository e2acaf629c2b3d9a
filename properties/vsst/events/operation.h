// The subject's events. Each file here declares some, beside what they do and how they are drawn.
#pragma once

#include "properties/vsst/events/drawer.h"
#include "reclaimsim/kit/operations.h"

namespace reclaimsim::vsst {

// The words of abilities.h that a target must have. Every target has the events that need none.
using Needs = std::vector<std::string>;
using Operation = kit::Operation<Rig, Drawer, Needs>;

const kit::Operations<Operation>& operations();
std::vector<Operation> change_operations();
std::vector<Operation> read_operations();
std::vector<Operation> checkpoint_operations();
std::vector<Operation> background_operations();
std::vector<Operation> fault_operations();

// Those of its word, and those of its options.
Needs abilities_needed(const Event& event);

inline constexpr const char* kEmptyRange = "refused: the range is empty";
inline constexpr const char* kNameTaken = "refused: the name is taken";
inline constexpr const char* kInterrupted = "interrupted";
// A plain snapshot loses excised data by design, so the two are kept apart.
inline constexpr const char* kPlainSnapshotInTheWay = "refused: an excise cuts a plain snapshot";

// The options `from` and `to`.
std::vector<Field> range_fields(std::vector<Field> others = {});
model::Range range_in(const Event& event);
// For an event `prepare-X`: X, done at once.
std::vector<Event> unprepared(const Event& event);

// checkpoints.cc
std::string finish_checkpoint(Rig& rig);
// The model keeps a copy of the store for each change meanwhile, so their number is bounded.
void finish_checkpoint_if_overdue(Rig& rig);

// background.cc
std::string apply_flush(Rig& rig, const Event& event);
std::string apply_compact(Rig& rig, const Event& event);
// Steps the first of `services` that is not idle, until all are or `is_over`; or fails `settles`.
void run_to_end(Rig& rig, const std::vector<std::string>& services, bool (*is_over)(const Rig&));

// settle.cc
void apply_settle(Rig& rig);

}  // namespace reclaimsim::vsst
