#include "sim/explore/walker.h"

#include <stdexcept>

#include "sim/search/executor.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim::explore {

void apply_event(World& world, const Event& event, Recorder& recorder) {
  try {
    if (event.word == kSettle) {
      world.settle();
    } else {
      world.apply(event);
    }
  } catch (const HarnessError&) {
    throw;
  } catch (...) {
    // The replay that follows gives the details.
    recorder.fail({.property = std::string(kNoAbort), .message = "uncaught exception"});
  }
}

Walker::Walker(const Space& space, const Visited& visited, Recorder& recorder, Pulse& pulse)
    : space_(space),
      setup_(make_setup(space.subject, space.start)),
      visited_(visited),
      recorder_(recorder),
      pulse_(pulse),
      path_(1) {}

void Walker::go_to(StateNumber state) {
  // A parent's number is below its child's, so the higher of the two is never their ancestor.
  way_back_.clear();
  while (path_.back().state != state) {
    if (path_.back().state > state) {
      path_.pop_back();
    } else {
      way_back_.push_back(state);
      state = visited_.links[state].parent;
    }
  }
  if (!path_.back().world) path_.back().world = replay();
  for (; !way_back_.empty(); way_back_.pop_back()) {
    std::unique_ptr<World> next = clone();
    if (!next) next = take();
    repeat(*next, event_into(way_back_.back()));
    path_.push_back({.state = way_back_.back(), .world = std::move(next)});
  }
}

const std::vector<Event>& Walker::enabled() {
  Stop& here = path_.back();
  if (!here.enabled) here.enabled = here.world->enabled();
  return *here.enabled;
}

std::vector<Event> Walker::events() const {
  std::vector<Event> events = space_.start.events;
  for (std::size_t step = 1; step < path_.size(); ++step) {
    events.push_back(event_into(path_[step].state));
  }
  return events;
}

std::unique_ptr<World> Walker::copy() {
  std::unique_ptr<World> made = clone();
  return made ? std::move(made) : replay();
}

std::unique_ptr<World> Walker::take() { return std::move(path_.back().world); }

const Event& Walker::event_into(StateNumber state) const {
  return visited_.events[visited_.links[state].event];
}

std::unique_ptr<World> Walker::clone() {
  std::unique_ptr<World> made = space_.may_clone ? world().clone(recorder_) : nullptr;
  has_cloned_ = has_cloned_ || made != nullptr;
  return made;
}

std::unique_ptr<World> Walker::replay() {
  std::unique_ptr<World> made = space_.subject.open(setup_, recorder_);
  for (const Event& event : events()) repeat(*made, event);
  return made;
}

void Walker::repeat(World& world, const Event& event) {
  pulse_.beat();
  apply_event(world, event, recorder_);
  if (recorder_.failed()) {
    throw std::runtime_error("not deterministic: " + cited(print_event(event)) +
                             " failed on a path where it had held");
  }
}

}  // namespace reclaimsim::explore
