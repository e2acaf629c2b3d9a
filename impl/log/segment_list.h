// Segments with their versions, as a digest lists them. Neighbours of one version are kept as one
// run: every head repeats the list, so a list by segments would make a log's size quadratic.
#pragma once

#include <cstdint>
#include <map>

#include "impl/log/ids.h"

namespace reclaimsim::log {

class SegmentList {
 public:
  struct Run {
    std::uint32_t count = 0;
    SegmentVersion version = {};
  };

  // Adds the segment, or changes its version.
  void set(SegmentId segment, SegmentVersion version);
  void erase(SegmentId segment);
  // No segment of the run is listed yet.
  void add_run(SegmentId first, Run run);

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] const std::map<SegmentId, Run>& runs() const { return runs_; }
  [[nodiscard]] std::map<SegmentId, SegmentVersion> versions() const;

 private:
  void join_with_next(std::map<SegmentId, Run>::iterator run);

  std::map<SegmentId, Run> runs_;  // by their first segments
  std::uint32_t size_ = 0;
};

}  // namespace reclaimsim::log
