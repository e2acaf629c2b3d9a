// Makes the world of any visited state again, by following its links from the first state.
//
// It keeps a world for each step of its last path. States are numbered in the order of their
// parents, so the next state's path differs only in its last step or few, and no frontier of worlds
// need be kept. A world that cannot clone itself is opened anew and replayed.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "reclaimsim/trace.h"
#include "sim/explore/visited.h"
#include "sim/search/supervised.h"

namespace reclaimsim::explore {

// What is searched.
struct Space {
  const Subject& subject;
  Trace start;  // settings, bug and prelude
  bool may_clone = true;
};

// Applies any event, `settle` too. An exception from the world is a failure.
void apply_event(World& world, const Event& event, Recorder& recorder);

// Throws std::runtime_error when a path that held before fails.
class Walker {
 public:
  Walker(const Space& space, const Visited& visited, Recorder& recorder, Pulse& pulse);

  void go_to(StateNumber state);

  [[nodiscard]] const World& world() const { return *path_.back().world; }
  const std::vector<Event>& enabled();
  // The prelude and the events that lead here.
  [[nodiscard]] std::vector<Event> events() const;

  // A world of this state, for the caller to change.
  std::unique_ptr<World> copy();
  // The same without the cost of a copy. Afterwards there is no world() until go_to().
  std::unique_ptr<World> take();
  [[nodiscard]] bool has_cloned() const { return has_cloned_; }

 private:
  struct Stop {
    StateNumber state = kFirstState;
    std::unique_ptr<World> world = {};
    std::optional<std::vector<Event>> enabled = {};
  };

  [[nodiscard]] const Event& event_into(StateNumber state) const;
  std::unique_ptr<World> clone();
  std::unique_ptr<World> replay();
  void repeat(World& world, const Event& event);

  const Space& space_;
  const Setup setup_;
  const Visited& visited_;
  Recorder& recorder_;
  Pulse& pulse_;
  std::vector<Stop> path_;
  std::vector<StateNumber> way_back_;
  bool has_cloned_ = false;
};

}  // namespace reclaimsim::explore
