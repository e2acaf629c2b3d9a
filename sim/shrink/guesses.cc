// Guesses from what one run has shown: an event that did nothing, or whose sort the story never
// names, is seldom needed.
#include <algorithm>
#include <array>

#include "sim/shrink/passes.h"

namespace reclaimsim {
namespace {

bool says_nothing_happened(std::string_view reply) {
  const auto begins = [&](std::string_view start) { return reply.starts_with(start); };
  return std::ranges::any_of(std::array{"idle", "refused", "no", "invalid", "0 ", "there is no"},
                             begins) ||
         reply.ends_with(" found") || reply.ends_with("exists");
}

// All at once, and else each half in turn.
void remove_sorts(Reduction& reduction, std::span<const std::string> sorts) {
  if (sorts.empty()) return;
  const bool removed = reduction.attempt_without([&](std::size_t index) {
    return index + 1 < reduction.size() &&
           std::ranges::find(sorts, sort_of(reduction, reduction.event(index))) != sorts.end();
  });
  if (removed || sorts.size() == 1) return;
  remove_sorts(reduction, sorts.first(sorts.size() / 2));
  remove_sorts(reduction, sorts.subspan(sorts.size() / 2));
}

}  // namespace

void remove_likely_bystanders(Reduction& reduction, std::span<const std::string> replies,
                              const Failure& failure) {
  reduction.attempt_without([&](std::size_t index) {
    return index + 1 < std::min(reduction.size(), replies.size()) &&
           says_nothing_happened(replies[index]);
  });
  std::vector<std::string> untold;
  for (const Event& event : reduction.trace().events) {
    std::string sort = sort_of(reduction, event);
    const auto names_it = [&](const std::string& line) {
      return line.find('`' + sort) != std::string::npos;
    };
    // The first event mostly sets up what all others need.
    if (event.word != reduction.event(0).word && std::ranges::none_of(failure.story, names_it) &&
        std::ranges::find(untold, sort) == untold.end()) {
      untold.push_back(std::move(sort));
    }
  }
  remove_sorts(reduction, untold);
}

}  // namespace reclaimsim
