// The names and sizes of one run. Few names collide more, and real ones are awkward.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "properties/om/target/abilities.h"
#include "reclaimsim/choices.h"

namespace reclaimsim::om {

struct Vocabulary {
  std::vector<std::string> buckets = {"b"};
  std::vector<std::string> keys = {};
  std::vector<std::uint32_t> part_numbers = {1, 2, 3};
  std::uint64_t directory_buckets_in_4 = 0;
  std::size_t most_snapshots = 3;
  std::uint64_t careless_in_100 = 0;  // how often a request ignores what exists
  bool keeps_names = false;           // at each power loss
};

Vocabulary draw_vocabulary(const Abilities& abilities, Choices& swarm, bool directories);

}  // namespace reclaimsim::om
