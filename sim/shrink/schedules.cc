// A search mostly meets a race by more pauses than it needs, each of which leads to the next. Where
// no single one can go, one pause, timer or resumption in the right place may do the work of
// several.
#include <algorithm>
#include <utility>

#include "sim/shrink/passes.h"
#include "sim/trace/grammar.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

bool holds_a_thread(const Event& event) { return event.word == kPauseThread; }

std::ptrdiff_t pauses_in(const Trace& trace) {
  return std::ranges::count_if(trace.events, holds_a_thread);
}

// With none of its pauses, without and with its resumptions, and then with each one alone. They end
// by settling, since the damage may show later than it did.
std::vector<Trace> with_fewer_pauses(const Trace& trace) {
  std::vector<Trace> fewer;
  const auto add_with = [&](const Event* kept) {
    Trace& sparse = fewer.emplace_back(trace);
    sparse.events.clear();
    for (const Event& event : trace.events) {
      if (!holds_a_thread(event) || &event == kept) sparse.events.push_back(event);
    }
    if (trace.events.back().word != kSettle) sparse.events.push_back({std::string(kSettle)});
  };
  if (pauses_in(trace) > 0) add_with(nullptr);
  if (!fewer.empty() && std::ranges::count(trace.events, kResumeThread, &Event::word) > 0) {
    std::erase_if(fewer[0].events, [](const Event& event) { return event.word == kResumeThread; });
    add_with(nullptr);
  }
  for (const Event& event : trace.events) {
    if (holds_a_thread(event) && pauses_in(trace) > 1) add_with(&event);
  }
  return fewer;
}

// What may go before the event at `place`.
std::vector<Event> insertions(const Trace& sparse, std::size_t place, bool may_pause,
                              const PauseList& list) {
  std::vector<Event> events = {{.word = std::string(kPassTime)}};
  Trace start = sparse;
  start.events.resize(place + 1);
  for (const Event& earlier : std::span(start.events).first(place)) {
    if (holds_a_thread(earlier)) events.push_back({std::string(kResumeThread), earlier.arguments});
  }
  if (!may_pause || holds_a_thread(start.events.back())) return events;
  for (Event& pause : list(start)) events.push_back(std::move(pause));
  return events;
}

bool replace_pauses(Reduction& reduction, const PauseList& list, std::size_t& tries_left) {
  const auto cost = [](const Trace& trace) {
    return std::pair(trace.events.size(), pauses_in(trace));
  };
  for (const Trace& sparse : with_fewer_pauses(reduction.trace())) {
    const bool may_pause = pauses_in(sparse) + 1 < pauses_in(reduction.trace());
    for (std::size_t place = sparse.events.size(); place-- > 0;) {
      for (Event& event : insertions(sparse, place, may_pause, list)) {
        if (tries_left == 0) return false;
        --tries_left;
        Trace candidate = sparse;
        candidate.events.insert(candidate.events.begin() + std::ptrdiff_t(place), std::move(event));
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

void try_fewer_pauses(Reduction& reduction, const PauseList& list) {
  std::size_t tries_left = 600;
  while (reduction.size() > 0 && replace_pauses(reduction, list, tries_left)) {
  }
}

}  // namespace reclaimsim
