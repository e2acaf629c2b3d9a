// The advisory locks on a volume's files: those of flock(), and those of fcntl() on ranges of
// bytes. The two families do not see each other.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "sim/disk/tree.h"

namespace reclaimsim::disk {

struct PosixLock {
  enum class Family { whole_file, range };
  enum class Kind { none, shared, exclusive };
  static constexpr std::int64_t kEndless = std::numeric_limits<std::int64_t>::max();

  NodeId file = NodeId::none;
  Family family = Family::whole_file;
  const void* owner = nullptr;  // an open file; null for the process
  Kind kind = Kind::none;
  std::int64_t start = 0;
  std::int64_t end = kEndless;
};

class PosixLocks {
 public:
  // Forgets the locks of any earlier life of the process.
  PosixLocks& in_life(std::uint64_t life);

  [[nodiscard]] std::optional<PosixLock> conflict_with(const PosixLock& wanted) const;
  // Replaces what its owner holds of that range. Kind::none unlocks.
  void set(const PosixLock& wanted);
  void release(NodeId file, const void* owner);

 private:
  std::vector<PosixLock> held_;
  std::uint64_t life_ = 0;
};

}  // namespace reclaimsim::disk
