#include "properties/log/events/drawer.h"

namespace reclaimsim::log {
namespace {

// Prefixes of each other, alike but for case, awkward to quote, and longer than a small segment
// allows.
constexpr auto kKeyNames = std::to_array<std::string_view>(
    {"a", "b", "c", "d", "e", "aa", "A", "a/b", "a b", "k=#\"", "\xc3\xa9t\xc3\xa9",
     "a-key-of-twenty-eight-bytes.", "a-key-that-is-longer-than-the-smallest-segment-allows"});

std::vector<std::uint32_t> weigh_services(const kit::Swarm& swarm, Choices& choices) {
  using enum target::Service;
  std::array<kit::Weight, target::kServiceNames.size()> usual;
  usual.fill({1});
  usual[target::raw(cleaner)] = {5, {}, kit::kVital};
  usual[target::raw(compactor)] = {2};
  return swarm.weigh(usual, choices);
}

}  // namespace

Habits::Habits(Choices& choices)
    : swarm(choices, {.topic = {60}}),
      service_weights(weigh_services(swarm, choices)),
      picks(choices.one_of({1, 2, 5})),
      large_value_odds(choices.one_of<std::uint64_t>({2, 8, kNever})),
      same_key_odds(choices.one_of<std::uint64_t>({2, kNever})),
      retired_key_odds(choices.one_of<std::uint64_t>({1, 3, kNever})) {
  const std::uint64_t tables = choices.one_of({1, 1, 2, 3});
  const std::uint64_t names = choices.one_in(3) ? kKeyNames.size() : 5;
  for (int left = choices.one_of({1, 2, 3, 5, 8, 20}); left > 0; --left) {
    keys.push_back({choices.below(tables), std::string(kKeyNames[choices.below(names)])});
  }
}

}  // namespace reclaimsim::log
