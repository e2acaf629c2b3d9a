#include "sim/schedule/pacing.h"

#include <string>

#include "sim/trace/thread_events.h"

namespace reclaimsim::schedule {
namespace {

std::vector<Event> resumptions(const threads::Scheduler& scheduler) {
  std::vector<Event> events;
  for (const auto& thread : scheduler.threads()) {
    if (thread->is_alive() && thread->paused) {
      events.push_back({.word = std::string(kResumeThread), .arguments = {thread->name}});
    }
  }
  return events;
}

std::vector<Event> timers(const threads::Scheduler& scheduler) {
  std::vector<Event> events;
  for (const auto& thread : scheduler.threads()) {
    if (thread->has_timer() && !thread->of_rocksdb) {
      events.push_back({.word = std::string(kPassTime), .options = {{"until", thread->name}}});
    }
  }
  return events;
}

}  // namespace

std::vector<Event> pacing_events(const threads::Scheduler& scheduler) {
  std::vector<Event> events = resumptions(scheduler);
  for (Event& timer : timers(scheduler)) events.push_back(std::move(timer));
  return events;
}

Pacing::Pacing(Choices& swarm)
    : resume_odds_(swarm.one_of({2U, 3U, 5U, 10U})),
      timer_odds_(swarm.one_of({3U, 4U, 8U, 16U})),
      delay_odds_(swarm.one_of({12U, 50U, 1000U})) {}

std::optional<Event> Pacing::draw(const threads::Scheduler& scheduler, Choices& choices) const {
  if (const auto events = resumptions(scheduler); !events.empty() && choices.one_in(resume_odds_)) {
    return choices.pick(events);
  }
  if (const auto events = timers(scheduler); !events.empty() && choices.one_in(timer_odds_)) {
    return choices.pick(events);
  }
  // Leases and ages run out with no timer.
  if (!choices.one_in(delay_odds_)) return std::nullopt;
  const std::string length = choices.one_of({"1", "100", "1000", "10000", "60000", "3600000"});
  return Event{.word = std::string(kPassTime), .options = {{"ms", length}}};
}

}  // namespace reclaimsim::schedule
