// The policy of a trace: it holds threads up where `pause-thread` events say, and where a strategy
// chooses to, which it then reports as such an event.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "sim/schedule/strategy.h"

namespace reclaimsim::schedule {

class Pauses {
 public:
  explicit Pauses(std::function<void(Event)> on_chosen) : on_chosen_(std::move(on_chosen)) {}

  // Until the thread comes to that place.
  void arm(const Event& pause);
  // Returns those whose place was never reached.
  std::vector<Event> disarm();
  // It is asked only while no pause is armed. May be null.
  void follow(std::unique_ptr<Strategy> strategy) { strategy_ = std::move(strategy); }
  void begin_event() { visits_.clear(); }

  [[nodiscard]] bool concerns(const threads::Thread& thread) const;
  [[nodiscard]] bool concerns_rocksdb(const threads::Thread& thread) const;
  std::optional<threads::Pause> at(const threads::Scheduler& scheduler,
                                   const threads::Thread& thread, const Place& place);

 private:
  struct Armed {
    Event event;
    std::uint64_t visits_left = 1;

    [[nodiscard]] bool is_about(const Place& place) const;
  };

  std::function<void(Event)> on_chosen_;
  std::vector<Armed> armed_;
  std::unique_ptr<Strategy> strategy_;
  using Site = std::tuple<threads::Action, std::string, std::string>;  // with thread and function
  std::map<Site, std::uint64_t, std::less<>> visits_;
};

}  // namespace reclaimsim::schedule
