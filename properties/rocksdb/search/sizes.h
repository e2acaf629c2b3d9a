// Sizes of values: mostly a few usual ones, and some at RocksDB's own boundaries.
#pragma once

#include <cstdint>
#include <optional>

#include "reclaimsim/choices.h"

namespace reclaimsim::rocksdb_subject {

std::uint64_t draw_size(Choices& choices, bool near_boundaries);

// The sizes of some puts in a row, of which the last but one ends the WAL near the end of a block.
// It learns from the WAL's growth how well values compress.
class WalApproach {
 public:
  // Nothing once it is over.
  std::optional<std::uint64_t> next(std::uint64_t wal_bytes, Choices& choices);

 private:
  std::uint64_t puts_left_ = 8;
  std::uint64_t last_size_ = 0;
  std::uint64_t last_wal_bytes_ = 0;
};

}  // namespace reclaimsim::rocksdb_subject
