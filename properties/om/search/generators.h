// The ways to choose a run's settings and events. They look at the model and at where the services
// stand, and never at which bug is planted.
#pragma once

#include <string_view>

#include "properties/om/checks/rig.h"

namespace reclaimsim::om {

// Draws again until the target can be given the event.
Generator only_possible(const Rig& rig, Generator generator);

// RocksDB's own compaction, once level 0 has grown as far as it would let it.
inline std::optional<Event> due_compaction(const Rig& rig) {
  return rig.target->needs_rocksdb_compaction() ? std::optional(Event{"compact"}) : std::nullopt;
}

// settings.cc
Values draw_settings(std::string_view focus, Choices& choices);

// swarm.cc: the default mix.
Generator swarm_generator(const Rig& rig, Choices& swarm);

// The same, always with disk faults and diffs.
Focus rocksdb_focus();
Generator rocksdb_generator(const Rig& rig, Choices& swarm);

// blind.cc: events drawn from the grammar alone, on names that exist.
Generator blind_generator(const Rig& rig, Choices& swarm);

// race.cc
const Focus& race_focus();
Generator race_generator(const Rig& rig, Choices& swarm);

// benchmark_mix.cc
const Focus& benchmark_focus();
Generator benchmark_generator(const Rig& rig, Choices& swarm);

}  // namespace reclaimsim::om
