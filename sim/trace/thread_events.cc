#include "sim/trace/thread_events.h"

#include <algorithm>
#include <vector>

#include "sim/threads/action.h"

namespace reclaimsim {

bool may_have_threads(const Subject& subject) { return subject.threads || subject.threads_if; }

bool has_threads(const Subject& subject, const Setup& setup) {
  return subject.threads || (subject.threads_if && subject.threads_if(setup));
}

bool is_pause(const Subject& subject, const Event& event) {
  return may_have_threads(subject) && event.word == kPauseThread;
}

std::span<const EventSpec> thread_event_specs(const Subject& subject) {
  constexpr std::uint64_t kMostVisits = 1'000'000'000;
  constexpr std::uint64_t kMillisecondsInAYear = std::uint64_t{366} * 24 * 3600 * 1000;
  static const std::vector<EventSpec> kSpecs = {
      {.word = std::string(kPauseThread),
       .arguments = {name_field("THREAD")},
       .options = {choice_field("at", {threads::kActionWords.begin(), threads::kActionWords.end()}),
                   name_field("in"), number_field("visit", 1, kMostVisits), name_field("next")},
       .role = EventSpec::Role::background,
       .help = "hold a thread up when it next comes to this action, in this function"},
      {.word = std::string(kResumeThread),
       .arguments = {name_field("THREAD")},
       .role = EventSpec::Role::background,
       .help = "let a paused thread go on"},
      {.word = std::string(kPassTime),
       .options = {name_field("until"), number_field("ms", 0, kMillisecondsInAYear)},
       .role = EventSpec::Role::background,
       .help = "let time pass: until a thread's timer fires, or for some milliseconds"}};
  return may_have_threads(subject) ? std::span(kSpecs) : std::span<const EventSpec>();
}

bool is_thread_event(const Subject& subject, const Event& event) {
  const std::span<const EventSpec> specs = thread_event_specs(subject);
  return std::ranges::find(specs, event.word, &EventSpec::word) != specs.end();
}

}  // namespace reclaimsim
