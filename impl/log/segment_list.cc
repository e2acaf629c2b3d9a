#include "impl/log/segment_list.h"

#include <iterator>

namespace reclaimsim::log {

void SegmentList::set(SegmentId segment, SegmentVersion version) {
  erase(segment);
  add_run(segment, {1, version});
}

void SegmentList::erase(SegmentId segment) {
  const auto after = runs_.upper_bound(segment);
  if (after == runs_.begin()) return;
  const auto found = std::prev(after);
  const Run run = found->second;
  const std::uint64_t place = number(segment) - number(found->first);
  if (place >= run.count) return;

  const auto before = static_cast<std::uint32_t>(place);
  if (before == 0) {
    runs_.erase(found);
  } else {
    found->second.count = before;
  }
  if (before + 1 < run.count) runs_[successor(segment)] = {run.count - before - 1, run.version};
  --size_;
}

void SegmentList::add_run(SegmentId first, Run run) {
  const auto added = runs_.emplace(first, run).first;
  size_ += run.count;
  join_with_next(added);
  if (added != runs_.begin()) join_with_next(std::prev(added));
}

void SegmentList::join_with_next(std::map<SegmentId, Run>::iterator run) {
  const auto next = std::next(run);
  if (next == runs_.end() || next->second.version != run->second.version ||
      number(next->first) != number(run->first) + run->second.count) {
    return;
  }
  run->second.count += next->second.count;
  runs_.erase(next);
}

std::map<SegmentId, SegmentVersion> SegmentList::versions() const {
  std::map<SegmentId, SegmentVersion> versions;
  for (const auto& [first, run] : runs_) {
    for (std::uint32_t place = 0; place < run.count; ++place) {
      versions.emplace_hint(versions.end(), SegmentId{number(first) + place}, run.version);
    }
  }
  return versions;
}

}  // namespace reclaimsim::log
