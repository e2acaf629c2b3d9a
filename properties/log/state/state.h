// All that a world knows apart from its target, as one value.
#pragma once

#include <cstdint>
#include <string>

#include "model/log/store.h"
#include "reclaimsim/hasher.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::log {

// Every value starts with a stamp of this size, which tells it from all others.
inline constexpr std::uint64_t kStampBytes = 4;

// What is left for the rest of a path of `explore`.
struct Budget {
  static void spend(std::uint64_t& left) { left -= left > 0 ? 1 : 0; }

  std::uint64_t keys;
  std::uint64_t operations;
  std::uint64_t writes;
  std::uint64_t rolls;
  std::uint64_t outages;
  std::uint64_t crashes;
};

struct State {
  explicit State(const Setup& setup);

  std::string next_value(std::uint64_t bytes);
  // More steps than this in one `pass` or `settle` will never end.
  [[nodiscard]] std::uint64_t most_steps() const;
  void fingerprint(Hasher& hasher) const;

  model::Store store;
  Budget budget;
  std::uint64_t most_entries_in_a_pass;
  std::uint64_t puts = 0;
  std::uint64_t events = 0;
  std::uint64_t events_since_full_read = 0;
};

}  // namespace reclaimsim::log
