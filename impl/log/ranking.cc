#include "impl/log/ranking.h"

#include <iterator>

namespace reclaimsim::log {

void Ranking::set_gain(SegmentId segment, std::size_t bytes) {
  erase(segment);
  if (bytes == 0) return;
  gain_bytes_.emplace(segment, bytes);
  order_.insert({bytes, segment});
}

void Ranking::erase(SegmentId segment) {
  stale_.erase(segment);
  if (const auto old = gain_bytes_.extract(segment)) order_.erase({old.mapped(), segment});
}

SegmentId Ranking::at(std::size_t place) const {
  return std::next(order_.begin(), static_cast<std::ptrdiff_t>(place % order_.size()))->segment;
}

}  // namespace reclaimsim::log
