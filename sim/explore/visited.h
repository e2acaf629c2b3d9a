// All that a search remembers: each state's fingerprint, and how it was first reached. Worlds are
// not kept, but made again from these links (see walker.h).
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "reclaimsim/event.h"
#include "reclaimsim/hasher.h"

namespace reclaimsim::explore {

// States are numbered as they are found, so a level of the search is a range of numbers.
using StateNumber = std::uint32_t;
inline constexpr StateNumber kFirstState = 0;

struct Link {
  StateNumber parent = kFirstState;
  std::uint32_t choice = 0;  // an index into the parent's enabled()
};

// How a state was first reached. It names the event itself, so that following it needs no
// enabled(), which may be costly.
struct Origin {
  StateNumber parent = kFirstState;
  std::uint32_t event = 0;  // an index into a list of distinct events
};

// Open addressing over bare fingerprints, which are already uniform. Zero marks a free slot.
class FingerprintSet {
 public:
  [[nodiscard]] bool contains(const Hash& fingerprint) const;
  // False if it was there already.
  bool insert(const Hash& fingerprint);
  // The size of the table once it holds `more` further fingerprints.
  [[nodiscard]] std::size_t bytes(std::size_t more = 0) const;

 private:
  [[nodiscard]] std::size_t slot_of(const Hash& key) const;
  [[nodiscard]] std::size_t slots_for(std::size_t count) const;

  std::vector<Hash> slots_ = std::vector<Hash>(64);
  std::size_t count_ = 0;
};

struct Visited {
  FingerprintSet fingerprints;
  std::deque<Origin> links;   // by state number
  std::vector<Event> events;  // that they name

  [[nodiscard]] std::size_t bytes() const {
    return fingerprints.bytes() + links.size() * sizeof(Origin);
  }
  // Counts the table twice: workers keep the pages that it had when they were forked.
  [[nodiscard]] std::size_t peak_bytes(std::size_t more) const {
    return 2 * fingerprints.bytes(more) + (links.size() + more) * sizeof(Origin);
  }
};

}  // namespace reclaimsim::explore
