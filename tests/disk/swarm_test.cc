#include "reclaimsim/swarm.h"

#include <limits>

#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

constexpr std::uint64_t kLargest = std::numeric_limits<std::uint64_t>::max();

std::vector<EventSpec> grammar_with(std::vector<EventSpec> events) {
  events.push_back({"put", {path_field("path")}, {number_field("size", 2, kLargest)}});
  events.push_back({"drop", {name_field("key", Field::Count::many)}});
  events.push_back({"step", {choice_field("service", {"x", "y", "z"}, Field::Count::optional)}});
  events.push_back({"parts", {numbers_field("parts", 1, 3)}});
  return events;
}

std::vector<Event> drawn_for(std::uint64_t seed, const std::vector<EventSpec>& grammar,
                             const SwarmHints& hints = {}) {
  Prng prng(seed);
  const Generator generator = swarm_generator(grammar, prng, hints);
  std::vector<Event> events(100);
  std::generate(events.begin(), events.end(), [&] { return generator(prng); });
  return events;
}

TEST(Swarm, ReachesAllOfTheGrammarAndNothingElse) {
  std::set<std::string> steps;
  std::set<std::uint64_t> sizes;
  std::set<std::uint64_t> parts;
  std::set<std::size_t> dropped;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    for (const Event& event : drawn_for(seed, grammar_with({}))) {
      const std::string_view first = event.argument(0);
      if (event.word == "step") steps.emplace(first);
      if (event.word == "drop") dropped.insert(event.arguments.size());
      if (event.word == "parts") parts.insert(to_numbers(first).back());
      if (event.word != "put") continue;
      EXPECT_NE(first.find('/', 1), std::string_view::npos);
      sizes.insert(event.number("size", 2));
    }
  }
  EXPECT_EQ(steps, (std::set<std::string>{"", "x", "y", "z"}));
  EXPECT_EQ(parts, (std::set<std::uint64_t>{1, 2, 3}));
  EXPECT_EQ(dropped, (std::set<std::size_t>{1, 2, 3, 4}));
  EXPECT_EQ(*sizes.begin(), 2);
  EXPECT_EQ(*sizes.rbegin(), kLargest);
}

TEST(Swarm, SeedsLeaveOutDifferentWordsAndRepeat) {
  std::set<std::set<std::string>> mixes;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    std::set<std::string> words;
    for (const Event& event : drawn_for(seed, grammar_with({}))) words.insert(event.word);
    mixes.insert(words);
  }
  EXPECT_GT(mixes.size(), 8);
  EXPECT_EQ(drawn_for(7, grammar_with({})), drawn_for(7, grammar_with({})));
}

TEST(Swarm, DrawsHarshFaultsOnlyIfTheGrammarHasThem) {
  const auto read_errors = [](const std::vector<EventSpec>& faults) {
    int count = 0;
    for (std::uint64_t seed = 0; seed < 50; ++seed) {
      for (const Event& event : drawn_for(seed, grammar_with(faults))) {
        count += event.argument(0) == "read-error" ? 1 : 0;
      }
    }
    return count;
  };
  EXPECT_EQ(read_errors(fault_events()), 0);
  EXPECT_GT(read_errors(harsh_fault_events()), 0);
}

TEST(Swarm, TakesHints) {
  SwarmHints hints{.weights = {{"put", 0}, {"step", 0}, {"parts", 0}},
                   .value = [](const EventSpec&, const Field&, Choices&) { return "mine"; }};
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    for (const Event& event : drawn_for(seed, grammar_with({}), hints)) {
      EXPECT_EQ(event.word + ' ' + event.arguments.back(), "drop mine");
    }
  }
  hints.weights["drop"] = 0;
  EXPECT_THROW(drawn_for(1, grammar_with({}), hints), std::invalid_argument);
}

TEST(Swarm, MovesSomeSettings) {
  const SettingSpec settings[] = {{number_field("batch", 1, 2), "1"}};
  std::set<Values> seen;
  Prng prng(1);
  for (int draw = 0; draw < 100; ++draw) seen.insert(swarm_settings(settings, prng));
  EXPECT_EQ(seen, (std::set<Values>{{}, {{"batch", "1"}}, {{"batch", "2"}}}));
}

}  // namespace
}  // namespace reclaimsim
