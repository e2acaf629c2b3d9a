#include "sim/schedule/pauses.h"

#include <algorithm>
#include <utility>

namespace reclaimsim::schedule {

// With no function named, it means the subject's own code.
bool Pauses::Armed::is_about(const Place& place) const {
  const std::string_view action = event.option("at");
  if (!action.empty() && action != word_of(place.action)) return false;
  const std::string_view function = event.option("in");
  if (!function.empty()) return place.is_in(function);
  return place.of == Function::Of::subject || action == word_of(threads::Action::sync_point);
}

void Pauses::arm(const Event& pause) { armed_.push_back({pause, pause.number("visit", 1)}); }

std::vector<Event> Pauses::disarm() {
  std::vector<Event> unreached;
  for (Armed& armed : std::exchange(armed_, {})) unreached.push_back(std::move(armed.event));
  return unreached;
}

bool Pauses::concerns(const threads::Thread& thread) const {
  return strategy_ || std::ranges::any_of(armed_, [&](const Armed& armed) {
           return armed.event.argument(0) == thread.name;
         });
}

bool Pauses::concerns_rocksdb(const threads::Thread& thread) const {
  const auto may_be_inside = [&](const Armed& armed) {
    return armed.event.argument(0) == thread.name &&
           armed.event.option("in").starts_with("rocksdb::");
  };
  return (strategy_ && strategy_->enters_rocksdb()) || std::ranges::any_of(armed_, may_be_inside);
}

std::optional<threads::Pause> Pauses::at(const threads::Scheduler& scheduler,
                                         const threads::Thread& thread, const Place& place) {
  const bool is_strategy_asked =
      strategy_ && (place.of == Function::Of::subject || strategy_->enters_rocksdb());
  std::uint64_t visit = 0;
  if (is_strategy_asked) {
    auto found = visits_.find(std::tuple(place.action, std::string_view(thread.name), place.key()));
    if (found == visits_.end()) {
      found = visits_.emplace(Site(place.action, thread.name, place.key()), 0).first;
    }
    visit = ++found->second;
  }

  if (!armed_.empty()) {
    auto due = armed_.end();
    for (auto each = armed_.begin(); each != armed_.end(); ++each) {
      if (each->event.argument(0) != thread.name || !each->is_about(place)) continue;
      if (each->visits_left > 0) --each->visits_left;
      if (each->visits_left == 0 && due == armed_.end()) due = each;
    }
    if (due == armed_.end()) return std::nullopt;
    const threads::Pause pause{scheduler.find(due->event.option("next"))};
    armed_.erase(due);
    return pause;
  }

  if (!is_strategy_asked) return std::nullopt;
  const Moment moment{scheduler, thread, place, visit};
  const std::optional<threads::Pause> pause = strategy_->decide(moment);
  if (pause) on_chosen_(moment.event_of(*pause));
  return pause;
}

}  // namespace reclaimsim::schedule
