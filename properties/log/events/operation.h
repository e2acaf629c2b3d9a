// An operation is an event's grammar, beside what it does to target and model.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "properties/log/events/rig.h"
#include "reclaimsim/event.h"

namespace reclaimsim::log {

inline constexpr std::uint64_t kMostCount = 1'000'000;

struct Operation {
  EventSpec spec;
  std::string (*run)(const Rig&, const Event&);  // returns the reply
  bool needs_master = true;
};

// Each is defined in the file of its name.
std::vector<Operation> request_operations();
std::vector<Operation> background_operations();
std::vector<Operation> fault_operations();

}  // namespace reclaimsim::log
