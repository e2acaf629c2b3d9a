// Swarm testing: each seed draws its own settings, features, keys and mix of events. Events are
// filled in from the grammar, by the names of their fields.
#pragma once

#include "properties/rocksdb/state/rig.h"

namespace reclaimsim::rocksdb_subject {

Values draw_settings(Choices& choices);
Generator make_generator(const Rig& rig, Choices& swarm);

}  // namespace reclaimsim::rocksdb_subject
