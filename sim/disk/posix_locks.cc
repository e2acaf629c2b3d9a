#include "sim/disk/posix_locks.h"

#include <utility>

namespace reclaimsim::disk {
namespace {

bool locks_overlap(const PosixLock& one, const PosixLock& other) {
  return one.file == other.file && one.family == other.family && one.start < other.end &&
         other.start < one.end;
}

}  // namespace

PosixLocks& PosixLocks::in_life(std::uint64_t life) {
  if (std::exchange(life_, life) != life) held_.clear();
  return *this;
}

std::optional<PosixLock> PosixLocks::conflict_with(const PosixLock& wanted) const {
  if (wanted.kind == PosixLock::Kind::none) return {};
  for (const PosixLock& held : held_) {
    const bool excludes =
        held.kind == PosixLock::Kind::exclusive || wanted.kind == PosixLock::Kind::exclusive;
    if (excludes && held.owner != wanted.owner && locks_overlap(held, wanted)) return held;
  }
  return {};
}

void PosixLocks::set(const PosixLock& wanted) {
  for (const PosixLock& held : std::exchange(held_, {})) {
    if (held.owner != wanted.owner || !locks_overlap(held, wanted)) {
      held_.push_back(held);
      continue;
    }
    if (held.start < wanted.start) held_.emplace_back(held).end = wanted.start;
    if (held.end > wanted.end) held_.emplace_back(held).start = wanted.end;
  }
  if (wanted.kind != PosixLock::Kind::none) held_.push_back(wanted);
}

void PosixLocks::release(NodeId file, const void* owner) {
  std::erase_if(held_,
                [&](const PosixLock& held) { return held.file == file && held.owner == owner; });
}

}  // namespace reclaimsim::disk
