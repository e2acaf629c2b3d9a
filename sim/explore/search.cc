#include "sim/explore/search.h"

#include <algorithm>
#include <map>
#include <stdexcept>

#include "sim/search/interrupt.h"
#include "sim/search/wire.h"

namespace reclaimsim::explore {
namespace {

using Answer = Supervised::Answer;

std::string to_bytes(const auto& value) {
  std::string bytes;
  wire::write(bytes, value);
  return bytes;
}

template <typename Value>
Value from_bytes(std::string_view bytes) {
  return wire::read<Value>(bytes);
}

// A child that answers each Request through an Expander of its own.
template <typename Request>
std::unique_ptr<Supervised> fork_expander(const Space& space, const Visited& visited,
                                          Seconds hang_limit, auto method) {
  std::optional<Expander> expander;  // filled in the child, which never leaves this call
  return std::make_unique<Supervised>(
      [&](std::string_view request, Pulse& pulse) {
        if (!expander) expander.emplace(space, visited, pulse);
        return to_bytes(((*expander).*method)(from_bytes<Request>(request)));
      },
      hang_limit);
}

Expansion expansion_in(const Answer& answer, const Supervised& worker) {
  if (answer.end == Answer::End::replied) return from_bytes<Expansion>(answer.text);
  const std::string_view property = answer.end == Answer::End::hung ? kNoHang : kNoAbort;
  return {.failure = Failure{.property = std::string(property), .message = answer.text},
          .last_tried = to_link(worker.place())};
}

class Search {
 public:
  Search(const Space& space, const Limits& limits,
         const std::function<void(const Exploration&)>& progress)
      : space_(space), limits_(limits), progress_(progress) {}

  Exploration run() && {
    found_.visited.links.emplace_back();
    for (StateNumber first = kFirstState; first < state_count() && going();) {
      const StateNumber end = state_count();
      expand_level(first, end);
      if (going() && state_count() > end) ++found_.depth;
      first = end;
    }
    if (going() && left_events_untried_) found_.ending = Ending::depth;
    found_.elapsed = Clock::now() - start_;
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool going() const { return found_.ending == Ending::complete; }
  [[nodiscard]] StateNumber state_count() const {
    return static_cast<StateNumber>(found_.visited.links.size());
  }

  void expand_level(StateNumber first, StateNumber end) {
    // Enough batches to share out evenly, each long enough to outweigh its message.
    const StateNumber batch_size = std::clamp<StateNumber>((end - first) / 64, 1, 256);
    std::vector<std::unique_ptr<Supervised>> owned;
    std::vector<Supervised*> workers;
    while (workers.size() < std::min<std::uint64_t>(limits_.jobs, end - first)) {
      owned.push_back(
          fork_expander<Batch>(space_, found_.visited, limits_.hang_limit, &Expander::expand));
      workers.push_back(owned.back().get());
    }

    std::map<const Supervised*, StateNumber> working_on;
    std::map<StateNumber, Expansion> finished;
    StateNumber unsent = first;
    for (StateNumber unmerged = first; unmerged < end && going();) {
      Supervised::wait(workers);
      check_clock();
      for (Supervised* worker : workers) {
        if (const std::optional<Answer> answer = worker->collect()) {
          const Expansion& done = finished[working_on[worker]] = expansion_in(*answer, *worker);
          // Only an earlier batch, which is already out, could hold an earlier failure.
          if (done.failure || !done.error.empty()) unsent = end;
        }
        if (worker->busy() || unsent == end) continue;
        working_on[worker] = unsent;
        unsent += std::min(batch_size, end - unsent);
        worker->start(to_bytes(Batch{working_on[worker], unsent, limits_.depth == found_.depth,
                                     limits_.settle_every}));
      }
      for (; finished.contains(unmerged) && going(); unmerged += batch_size) {
        merge(finished.extract(unmerged).mapped());
      }
    }
  }

  void merge(const Expansion& expansion) {
    Visited& visited = found_.visited;
    found_.totals.add(expansion.totals);
    found_.firsts.resize(std::max(found_.firsts.size(), expansion.firsts.size()));
    for (std::size_t index = 0; index < expansion.firsts.size(); ++index) {
      if (!found_.firsts[index]) found_.firsts[index] = expansion.firsts[index];
    }
    found_.expanded += expansion.expanded;
    found_.settled += expansion.settled;
    found_.cloned = found_.cloned || expansion.cloned;
    left_events_untried_ = left_events_untried_ || expansion.left_events_untried;
    if (expansion.first_fingerprint) {
      found_.fingerprinted = visited.fingerprints.insert(*expansion.first_fingerprint);
    }

    constexpr std::uint64_t kMostStates = 4'000'000'000;  // that a StateNumber can count
    const std::size_t more = expansion.successors.size();
    if (!expansion.error.empty()) {
      found_.ending = Ending::error;
      found_.error = expansion.error;
    } else if (expansion.failure) {
      found_.ending = Ending::failure;
      found_.failure = *expansion.failure;
      found_.failed_at = expansion.last_tried;
    } else if (visited.peak_bytes(more) > limits_.memory_bytes ||
               state_count() + more > kMostStates) {
      found_.ending = Ending::memory;
    } else {
      std::vector<std::uint32_t> numbers(expansion.events.size());
      std::ranges::transform(expansion.events, numbers.begin(),
                             [&](const Event& event) { return number_of(event); });
      for (const Successor& next : expansion.successors) {
        if (found_.fingerprinted && !visited.fingerprints.insert(next.fingerprint)) continue;
        visited.links.push_back({next.origin.parent, numbers[next.origin.event]});
        found_.totals.digest = sum(found_.totals.digest, next.fingerprint);
      }
    }
  }

  std::uint32_t number_of(const Event& event) {
    std::vector<Event>& events = found_.visited.events;
    const auto [known, is_new] =
        event_numbers_.try_emplace(to_bytes(event), static_cast<std::uint32_t>(events.size()));
    if (is_new) events.push_back(event);
    return known->second;
  }

  void check_clock() {
    const Seconds elapsed = Clock::now() - start_;
    if (limits_.time && elapsed >= *limits_.time) found_.ending = Ending::time;
    if (interruption() != 0) found_.ending = Ending::interrupt;
    if (elapsed - found_.elapsed < Seconds(0.25)) return;
    found_.elapsed = elapsed;
    progress_(found_);
  }

  const Space& space_;
  const Limits& limits_;
  const std::function<void(const Exploration&)>& progress_;
  const Clock::time_point start_ = Clock::now();
  Exploration found_;
  std::map<std::string, std::uint32_t> event_numbers_;
  bool left_events_untried_ = false;
};

}  // namespace

Exploration search(const Space& space, const Limits& limits,
                   const std::function<void(const Exploration&)>& progress) {
  return Search(space, limits, progress).run();
}

std::vector<Trace> traces_through(const Space& space, const Visited& visited,
                                  std::span<const Link> links, Seconds hang_limit) {
  const auto child = fork_expander<Link>(space, visited, hang_limit, &Expander::events_through);
  std::vector<Trace> traces;
  for (const Link& link : links) {
    const std::optional<Answer> answer = child->ask(to_bytes(link));
    if (!answer) break;
    if (answer->end != Answer::End::replied) {
      throw std::runtime_error("while a path that had held was repeated, " + answer->text);
    }
    traces.emplace_back(space.start).events = from_bytes<std::vector<Event>>(answer->text);
  }
  return traces;
}

}  // namespace reclaimsim::explore
