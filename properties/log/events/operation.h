// The subject's events. Each file here declares some, beside what they do and how they are drawn.
#pragma once

#include "properties/log/events/drawer.h"
#include "properties/log/events/rig.h"
#include "reclaimsim/kit/operations.h"

namespace reclaimsim::log {

inline constexpr std::uint64_t kMostCount = 1'000'000;

enum class Topic { basics, passes, outages };
enum class Needs { master, nothing };
using Operation = kit::Operation<const Rig, Drawer, Needs>;

const kit::Operations<Operation>& operations();
std::vector<Operation> request_operations();
std::vector<Operation> background_operations();
std::vector<Operation> fault_operations();

// Returns the reply.
std::string apply_event(const Rig& rig, const Event& event);

// The two halves of `settle`. The first brings up every backup and a master, and returns whether
// that went well. The second returns whether the target has come to rest, so that whatever it still
// holds is a leak.
bool end_faults(const Rig& rig);
bool settle_target(const Rig& rig);

// restart.cc. Recovery follows a stop within the same event, or, if it must wait for a backup,
// within the event that brings one up. Both return the event's reply.
std::string restart_after(const Rig& rig, const target::Stop& stop);
std::string recover_and_check(const Rig& rig);

// background.cc
// One step, with a read of each object that it moved. A step that ends in a stop did not work.
target::Step checked_step(const Rig& rig, target::Service service, std::size_t pick);

// Stand-ins for an event that may matter only because it closes the head, or leads to a recovery.
inline std::vector<Event> only_a_roll(const Event& /*event*/) { return {{"roll"}}; }
inline std::vector<Event> only_a_crash(const Event& /*event*/) { return {{"crash"}}; }

}  // namespace reclaimsim::log
