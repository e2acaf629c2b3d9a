// The closed segments, in order of what one kind of cleaning would gain from them. A gain is worked
// out again only after its segment has changed, so choosing a victim does not read the whole log.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <utility>

#include "impl/log/ids.h"

namespace reclaimsim::log {

class Ranking {
 public:
  void mark_stale(SegmentId segment) { stale_.insert(segment); }
  [[nodiscard]] std::set<SegmentId> take_stale() { return std::exchange(stale_, {}); }

  // A segment with nothing to gain is not ranked.
  void set_gain(SegmentId segment, std::size_t bytes);
  void erase(SegmentId segment);

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  // The best is at 0. Counts round, in a ranking that is not empty.
  [[nodiscard]] SegmentId at(std::size_t place) const;

 private:
  struct Rank {
    std::size_t gain_bytes = 0;
    SegmentId segment = {};
    // Of equal gains, the older segment comes first.
    bool operator<(const Rank& other) const {
      return std::pair(other.gain_bytes, segment) < std::pair(gain_bytes, other.segment);
    }
  };

  std::set<SegmentId> stale_;
  std::map<SegmentId, std::size_t> gain_bytes_;
  std::set<Rank> order_;
};

}  // namespace reclaimsim::log
