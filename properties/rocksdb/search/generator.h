// Swarm testing: each seed draws its own settings, features, keys and mix of events. Events are
// filled in from the grammar, by the names of their fields.
#pragma once

#include "properties/rocksdb/state/rig.h"

namespace reclaimsim::rocksdb_subject {

Values draw_settings(Choices& choices);

// What a generator knows of its world.
struct Scene {
  const Config* config;
  std::function<Names(std::string_view kind)> held;  // of `family`, `snapshot` and so on
  const Disk* disk = nullptr;                        // only of a world with one client
};

// The weights are those of operations().
Generator make_generator(Scene scene, std::span<const kit::Weight> weights, Choices& swarm);
Generator make_generator(const Rig& rig, Choices& swarm);

}  // namespace reclaimsim::rocksdb_subject
