// A search mostly meets a race by more pauses than it needs. Where no single one can go, a timer or
// a resumption in the right place may do the work of several.
#include <algorithm>
#include <utility>

#include "sim/shrink/passes.h"
#include "sim/threads/scheduler.h"
#include "sim/trace/grammar.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

std::ptrdiff_t pauses_in(const Trace& trace) {
  return std::ranges::count(trace.events, kPauseThread, &Event::word);
}

// Without all of main's pauses, and without each single pause.
std::vector<Trace> with_fewer_pauses(const Trace& trace) {
  std::vector<Trace> fewer = {trace};
  std::erase_if(fewer[0].events, [](const Event& event) {
    return event.word == kPauseThread && event.argument(0) == threads::kMainThread;
  });
  if (fewer[0].events.size() + 2 > trace.events.size()) fewer.clear();
  for (std::size_t index = 0; index < trace.events.size(); ++index) {
    if (trace.events[index].word != kPauseThread) continue;
    std::vector<Event>& events = fewer.emplace_back(trace).events;
    events.erase(events.begin() + std::ptrdiff_t(index));
  }
  return fewer;
}

std::vector<Event> pacing_for(const Trace& trace) {
  std::vector<Event> events = {{.word = std::string(kPassTime)}};
  for (const Event& event : trace.events) {
    if (event.word != kPauseThread || event.argument(0) == threads::kMainThread) continue;
    Event resumption{.word = std::string(kResumeThread), .arguments = event.arguments};
    if (std::ranges::count(events, resumption) == 0) events.push_back(std::move(resumption));
  }
  return events;
}

bool replace_a_pause(Reduction& reduction) {
  const auto cost = [](const Trace& trace) { return std::pair(trace.events.size(), pauses_in(trace)); };
  for (Trace fewer : with_fewer_pauses(reduction.trace())) {
    if (fewer.events.empty() || fewer.events.back().word != kSettle) {
      fewer.events.push_back({.word = std::string(kSettle)});
    }
    for (const Event& pacing : pacing_for(fewer)) {
      for (std::size_t place = 0; place < fewer.events.size(); ++place) {
        Trace candidate = fewer;
        candidate.events.insert(candidate.events.begin() + std::ptrdiff_t(place), pacing);
        Reduction changed = reduction;
        if (!changed.attempt(std::move(candidate))) continue;
        remove_singles(changed);
        if (cost(changed.trace()) >= cost(reduction.trace())) continue;
        reduction = std::move(changed);
        return true;
      }
    }
  }
  return false;
}

}  // namespace

void try_fewer_pauses(Reduction& reduction) {
  constexpr std::size_t kLongestTrace = 20;
  while (reduction.subject().threads && reduction.size() <= kLongestTrace &&
         replace_a_pause(reduction)) {
  }
}

}  // namespace reclaimsim
