// Passes that only remove events. They work from the end, where an event has the fewest others
// depending on it.
#include <algorithm>
#include <map>

#include "sim/shrink/passes.h"

namespace reclaimsim {
namespace {

// Removes each run of `length` events, stepping back `stride` at a time.
void remove_runs(Reduction& reduction, std::size_t length, std::size_t stride) {
  for (std::size_t end = reduction.size(); end > 0;) {
    const std::size_t begin = end - std::min(end, length);
    const bool removed =
        reduction.attempt_without([&](std::size_t index) { return index >= begin && index < end; });
    end = std::min(removed ? begin : end - std::min(end, stride), reduction.size());
  }
}

}  // namespace

std::string sort_of(const Reduction& reduction, const Event& event) {
  const std::vector<Field>& fields = reduction.spec(event).arguments;
  const bool chosen = !fields.empty() && fields[0].kind == Field::Kind::choice;
  return chosen ? event.word + " " + std::string(event.argument(0)) : event.word;
}

// The commonest first, since every success makes the later replays cheaper. The failing event
// stays.
void remove_words(Reduction& reduction) {
  std::map<std::string, std::size_t> counts;
  for (const Event& event : reduction.trace().events) ++counts[sort_of(reduction, event)];
  std::multimap<std::size_t, std::string, std::greater<>> by_count;
  for (const auto& [sort, count] : counts) by_count.emplace(count, sort);
  for (const auto& entry : by_count) {
    reduction.attempt_without([&](std::size_t index) {
      return index + 1 < reduction.size() &&
             sort_of(reduction, reduction.event(index)) == entry.second;
    });
  }
}

void remove_chunks(Reduction& reduction) {
  for (std::size_t length = reduction.size() / 2; length > 1;
       length = std::min(length, reduction.size()) / 2) {
    remove_runs(reduction, length, length);
  }
  remove_singles(reduction);
}

void remove_singles(Reduction& reduction) {
  for (std::size_t before = reduction.size() + 1; reduction.size() < before;) {
    before = reduction.size();
    remove_runs(reduction, 1, 1);
  }
}

std::vector<std::size_t> repeats_of(const Reduction& reduction, std::size_t index) {
  std::vector<std::size_t> repeats;
  for (std::size_t other = 0; other < reduction.size(); ++other) {
    if (reduction.event(other) == reduction.event(index)) repeats.push_back(other);
  }
  return repeats;
}

// A service that cycles through its steps loses its phase when one step goes, and keeps it when a
// whole cycle does, though other events lie in between.
void remove_repeats(Reduction& reduction) {
  constexpr std::size_t kLongestCycle = 12;
  for (std::size_t first = 0; first < reduction.size();) {
    std::vector<std::size_t> repeats = repeats_of(reduction, first);
    std::erase_if(repeats, [&](std::size_t index) { return index < first; });
    bool removed = false;
    for (std::size_t count = std::min(repeats.size(), kLongestCycle); count > 1 && !removed;
         --count) {
      removed = reduction.attempt_without([&](std::size_t index) {
        return std::binary_search(repeats.begin(), repeats.begin() + std::ptrdiff_t(count), index);
      });
    }
    if (!removed) ++first;
  }
}

// Events that undo each other, or that only make sense together.
void remove_pairs(Reduction& reduction) {
  constexpr std::size_t kFarthest = 30;
  for (std::size_t second = reduction.size(); second-- > 1;) {
    for (std::size_t first = second - std::min(second, kFarthest);
         first < second && second < reduction.size(); ++first) {
      reduction.attempt_without(
          [&](std::size_t index) { return index == first || index == second; });
    }
  }
  remove_runs(reduction, 4, 1);
  remove_runs(reduction, 3, 1);
}

}  // namespace reclaimsim
