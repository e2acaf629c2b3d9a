// A worker's side of the search: tries every enabled event, and `settle`, in a range of states.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "sim/explore/walker.h"
#include "sim/search/executor.h"

namespace reclaimsim::explore {

// Choices that are no index into enabled().
inline constexpr std::uint32_t kSettling = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::uint32_t kNoEvent = kSettling - 1;

// A link as a Pulse's place.
inline std::uint64_t to_place(Link link) { return std::uint64_t{link.parent} << 32U | link.choice; }
inline Link to_link(std::uint64_t place) {
  return {static_cast<StateNumber>(place >> 32U), static_cast<std::uint32_t>(place)};
}

inline bool is_settled(StateNumber state, std::uint64_t settle_every) {
  return settle_every != 0 && state % settle_every == 0;
}

struct Batch {
  StateNumber first = 0;
  StateNumber end = 0;
  bool at_depth_limit = false;  // only settles
  std::uint64_t settle_every = 1;
};

struct Successor {
  Hash fingerprint;
  Origin origin;  // in Expansion::events
};

// For each event word, the first link on which it changed the state; then for each probe, the first
// that reached it. These paths are rare in a sample, and are where a stand-in may differ.
using Firsts = std::vector<std::optional<Link>>;

struct Expansion {
  std::vector<Successor> successors = {};  // but for those known when the level began
  std::vector<Event> events = {};
  Totals totals = {};  // its events are the transitions
  Firsts firsts = {};
  std::uint64_t expanded = 0;
  std::uint64_t settled = 0;
  bool left_events_untried = false;
  bool cloned = false;
  std::optional<Hash> first_fingerprint = {};  // of the first state, if its world gives one

  // A failure ends the batch.
  std::optional<Failure> failure = {};
  Link last_tried = {};
  std::string error = {};

  static auto parts(auto& self) {
    return std::tie(self.successors, self.events, self.totals, self.firsts, self.expanded,
                    self.settled, self.left_events_untried, self.cloned, self.first_fingerprint,
                    self.failure, self.last_tried, self.error);
  }
};

class Expander final : Recorder {
 public:
  Expander(const Space& space, const Visited& visited, Pulse& pulse);

  Expansion expand(const Batch& batch);
  // The whole trace up to and including a link's event, which is not applied.
  std::vector<Event> events_through(Link link);

 private:
  void expand_state(StateNumber state, const Batch& batch);
  bool holds(World& world, const Event& event, Link link);
  std::optional<Hash> fingerprint_of(const World& world);
  void keep_if_first(std::size_t index);

  void fail(Failure failure) override;
  [[nodiscard]] bool failed() const override { return result_.failure.has_value(); }
  void probe(std::string_view name) override;
  void tally(std::string_view, std::string_view) override {}
  [[nodiscard]] bool narrating() const override { return false; }
  void note(std::string) override {}

  const Subject& subject_;
  const Visited& visited_;
  Pulse& pulse_;
  const Event settle_;
  std::unordered_map<std::string_view, std::size_t> probe_indexes_;
  bool counting_probes_ = false;  // not while a path is being repeated
  Hasher hasher_;
  Expansion result_;
  Walker walker_;  // last, since its worlds may report while they are destroyed
};

}  // namespace reclaimsim::explore
