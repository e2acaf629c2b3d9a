#include "sim/swarm/vocabulary.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

namespace reclaimsim::kit {
namespace {

// Some are prefixes of others, and some sort otherwise as numbers than as text.
constexpr std::array kNames = {"a", "b", "ab", "c", "a0", "10", "9", "z", "B", "aa", "m", "zz"};

}  // namespace

Vocabulary::Vocabulary(Choices& swarm) : reaches_limits_(swarm.one_in(4)) {}

void Vocabulary::learn(const Field& field, Choices& swarm) {
  if (habits_.contains(field.name)) return;
  constexpr std::uint64_t kAnyBits = std::numeric_limits<std::uint64_t>::max();
  habits_[field.name] = {.names = swarm.one_of<std::uint64_t>({1, 2, 3, 3, 5, kNames.size()}),
                         .reach = swarm.one_of<std::uint64_t>({1, 3, 3, 8, 64}),
                         .shunned_choices = swarm.one_in(2) ? swarm.below(kAnyBits) : 0};
}

std::string Vocabulary::draw(const Field& field, Choices& choices) const {
  const Habit& habit = habits_.at(field.name);
  if (field.kind == Field::Kind::choice) {
    std::vector<std::size_t> liked;
    for (std::size_t index = 0; index < field.choices.size(); ++index) {
      if ((habit.shunned_choices >> (index % 64) & 1U) == 0) liked.push_back(index);
    }
    return liked.empty() ? choices.pick(field.choices) : field.choices[choices.pick(liked)];
  }
  const bool is_text = field.kind == Field::Kind::name || field.kind == Field::Kind::path;
  std::uint64_t parts = 1;
  if (field.kind == Field::Kind::path) parts = choices.one_of<std::uint64_t>({2, 2, 2, 3, 4});
  if (field.kind == Field::Kind::numbers) parts = choices.between(1, 4);
  std::string value;
  for (; parts > 0; --parts) {
    value += is_text ? draw_name(habit, choices) : draw_number(field, habit, choices);
    if (parts > 1) value += is_text ? '/' : ',';
  }
  return value;
}

std::string Vocabulary::draw_name(const Habit& habit, Choices& choices) {
  return kNames.at(choices.below(habit.names));
}

std::string Vocabulary::draw_number(const Field& field, const Habit& habit,
                                    Choices& choices) const {
  const std::uint64_t span = field.most - field.least;
  if (!reaches_limits_ || !choices.one_in(8)) {
    return std::to_string(field.least + choices.between(0, std::min(span, habit.reach)));
  }
  // The limit itself, or a number of any order of magnitude below it.
  const std::uint64_t ceiling = span >> choices.below(std::bit_width(span) + 1) % 64;
  return std::to_string(field.least +
                        (ceiling == 0 || choices.one_in(2) ? span : choices.below(ceiling)));
}

}  // namespace reclaimsim::kit
