// The interval filter. A version is visible to the snapshots created in [min, max), so one search
// in a bucket's sorted create indexes decides its fate, with no snapshot database opened.
#pragma once

#include <cstddef>
#include <span>

#include "impl/om/base/ids.h"

namespace reclaimsim::om::impl {

enum class Holders : std::uint8_t { none, one, several };

// The position of the first index that is not below `wanted`. Which half holds it is as good as
// random, so this chooses by arithmetic, not by a branch that would be mispredicted.
inline std::size_t first_not_below(std::span<const TxIndex> sorted, TxIndex wanted) {
  std::size_t start = 0;
  std::size_t length = sorted.size();
  while (length > 1) {
    const std::size_t half = length / 2;
    start += half * static_cast<std::size_t>(sorted[start + half - 1] < wanted);
    length -= half;
  }
  return start + static_cast<std::size_t>(length == 1 && sorted[start] < wanted);
}

inline Holders snapshots_within(std::span<const TxIndex> sorted, TxIndex min, TxIndex max) {
  const std::size_t first = first_not_below(sorted, min);
  const auto inside = [&](std::size_t position) {
    return position < sorted.size() && sorted[position] < max;
  };
  return static_cast<Holders>(static_cast<int>(inside(first)) +
                              static_cast<int>(inside(first + 1)));
}

}  // namespace reclaimsim::om::impl
