// What one seed likes. It takes up only some topics, leaves out some events and favours others,
// because a bug that needs three rare things to meet is not found where twenty others come between.
#pragma once

#include <bitset>
#include <span>
#include <type_traits>

#include "reclaimsim/choices.h"
#include "reclaimsim/event.h"

namespace reclaimsim::kit {

// One of your own enum, below 32. Every seed takes up the first.
struct Topic {
  constexpr Topic() = default;
  template <typename Enum>
    requires std::is_enum_v<Enum>
  constexpr Topic(Enum topic) : index(static_cast<std::size_t>(topic)) {}

  friend bool operator==(Topic, Topic) = default;

  std::size_t index = 0;
};

struct Weight {
  std::uint32_t usual = 0;  // 0 for what is never drawn
  Topic topic = {};
  bool vital = false;  // no seed that has the topic leaves it out
};
inline constexpr bool kVital = true;

// A seed takes one probability from each list.
struct Percentages {
  std::vector<std::uint64_t> topic = {33, 50, 50, 67};
  std::vector<std::uint64_t> option = {0, 25, 25, 50, 100};  // anew for each option's name
};

class Swarm {
 public:
  using Value = std::function<std::optional<std::string>(const Field&)>;

  explicit Swarm(Choices& swarm, Percentages percentages = {});

  [[nodiscard]] bool has(Topic topic) const { return topics_.test(topic.index); }
  void set(Topic topic, bool taken_up) { topics_.set(topic.index, taken_up); }

  // For Choices::weighted(). Calling it again now and then makes bursts and droughts.
  std::vector<std::uint32_t> weigh(std::span<const Weight> weights, Choices& choices) const;

  // How often fill() gives this option.
  std::uint64_t& option_percent(const std::string& name);
  // An event that fits the grammar. Where `value` has none, an option is left out, and an argument
  // means that there is no event.
  std::optional<Event> fill(const EventSpec& spec, Choices& choices, const Value& value);

  // One of harsh_fault_events(), of which some seeds draw only the milder ones.
  Event draw_fault(Choices& choices) const;

 private:
  std::bitset<32> topics_;
  std::vector<std::uint64_t> option_choices_;
  std::map<std::string, std::uint64_t> option_percents_;
  std::uint64_t harsh_percent_;
  Prng habits_;
};

// For a seed's few names: at most `count` of the pool, in its order.
template <typename Value>
std::vector<Value> some_of(std::vector<Value> pool, std::size_t count, Choices& swarm) {
  while (pool.size() > count) pool.erase(pool.begin() + swarm.below(pool.size()));
  return pool;
}

}  // namespace reclaimsim::kit
