// Each topic registers its benchmarks, and afterwards prints the ratios of those that ran.
#pragma once

#include <array>
#include <cstdint>

#include "bench/om/figures.h"

namespace reclaimsim::om::impl::bench {

// Up to the most that the interval design was drawn for.
inline constexpr std::array<std::uint64_t, 4> kSnapshotCounts = {1, 100, 10'000, 65'535};

struct Topic {
  void (*add_benchmarks)();
  void (*print)(const Figures& figures);
};

Topic explore_topic();
Topic multipart_topic();
Topic compaction_topic();
Topic filter_topic();
Topic array_search_topic();
Topic gc_pass_topic();

}  // namespace reclaimsim::om::impl::bench
