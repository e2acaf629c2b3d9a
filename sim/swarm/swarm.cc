#include "reclaimsim/kit/swarm.h"

#include <limits>

#include "reclaimsim/disk.h"

namespace reclaimsim::kit {
namespace {

// A fuzzer's choices run out into zeros, which should mean "no".
bool by_percent(Choices& choices, std::uint64_t percent) {
  return choices.below(100) + percent >= 100;
}

}  // namespace

Swarm::Swarm(Choices& swarm, Percentages percentages)
    : option_choices_(std::move(percentages.option)),
      harsh_percent_(swarm.one_of({0, 25, 75})),
      habits_(swarm.below(std::numeric_limits<std::uint64_t>::max())) {
  const std::uint64_t percent = swarm.pick(percentages.topic);
  for (std::size_t topic = 0; topic < topics_.size(); ++topic) {
    topics_[topic] = topic == 0 || by_percent(habits_, percent);
  }
}

std::vector<std::uint32_t> Swarm::weigh(std::span<const Weight> weights, Choices& choices) const {
  std::vector<std::uint32_t> weighed;
  for (const auto& [usual, topic, vital] : weights) {
    const bool is_drawn = usual > 0 && has(topic);
    weighed.push_back(is_drawn ? usual * choices.one_of({2U, 2U, 2U, 1U, 6U, vital ? 1U : 0U}) : 0);
  }
  return weighed;
}

std::uint64_t& Swarm::option_percent(const std::string& name) {
  const auto [entry, is_new] = option_percents_.try_emplace(name);
  if (is_new) entry->second = habits_.pick(option_choices_);
  return entry->second;
}

std::optional<Event> Swarm::fill(const EventSpec& spec, Choices& choices, const Value& value) {
  Event event{spec.word};
  for (const Field& field : spec.arguments) {
    if (field.count == Field::Count::optional && choices.one_in(3)) break;
    std::uint64_t count = field.count == Field::Count::many ? choices.between(1, 4) : 1;
    for (; count > 0; --count) {
      std::optional<std::string> word = value(field);
      if (!word) return std::nullopt;
      event.arguments.push_back(*std::move(word));
    }
  }
  for (const Field& field : spec.options) {
    if (!by_percent(choices, option_percent(field.name))) continue;
    if (const std::optional<std::string> word = value(field)) event.options[field.name] = *word;
  }
  return event;
}

Event Swarm::draw_fault(Choices& choices) const {
  return by_percent(choices, harsh_percent_) ? draw_harsh_fault_event(choices)
                                             : draw_fault_event(choices);
}

}  // namespace reclaimsim::kit
