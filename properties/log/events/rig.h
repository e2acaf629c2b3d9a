// What an event works on.
#pragma once

#include <array>
#include <string_view>

#include "properties/log/explain/reporter.h"
#include "properties/log/state/state.h"
#include "properties/log/target/target.h"

namespace reclaimsim::log {

// The rare situations that can be seen from outside a target.
inline constexpr auto kEventProbes = std::to_array<std::string_view>(
    {"crash-in-cleaning", "crash-in-recovery", "recovery-waits", "write-in-doubt-kept",
     "write-in-doubt-lost", "write-too-large", "write-without-backups"});

struct Rig {
  State& state;
  target::Target& target;
  Reporter& reporter;

  void probe(std::string_view name) const { reporter.recorder().probe(name); }
};

}  // namespace reclaimsim::log
