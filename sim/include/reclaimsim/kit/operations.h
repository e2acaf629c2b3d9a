// An event declared once: its grammar, what it does, how it is drawn and how it shrinks.
#pragma once

#include <stdexcept>
#include <unordered_map>

#include "reclaimsim/kit/swarm.h"

namespace reclaimsim::kit {

struct Nothing {};

// `Rig` is your system beside its model. `Drawer` is what your generator knows, and `Traits` is
// whatever else you want to say of each event.
template <typename Rig, typename Drawer = Nothing, typename Traits = Nothing>
struct Operation {
  EventSpec spec;
  std::string (*run)(Rig&, const Event&) = nullptr;  // returns the reply
  Weight weight = {};
  // It may give another event that must come first. Without it, the event is its word alone.
  Event (*draw)(Drawer&) = nullptr;
  Traits traits = {};
  std::vector<Event> (*stand_ins)(const Event&) = nullptr;  // as in Subject
};

template <typename Declared>
class Operations {
 public:
  // Throws std::invalid_argument if a word is declared twice.
  Operations(std::initializer_list<std::vector<Declared>> groups) {
    for (const std::vector<Declared>& group : groups) {
      all_.insert(all_.end(), group.begin(), group.end());
    }
    for (const Declared& each : all_) {
      weights_.push_back(each.weight);
      if (indexes_.try_emplace(each.spec.word, indexes_.size()).second) continue;
      throw std::invalid_argument("the event " + each.spec.word + " is declared twice");
    }
  }

  [[nodiscard]] const std::vector<Declared>& all() const { return all_; }
  // In the order of all(), for Swarm::weigh().
  [[nodiscard]] const std::vector<Weight>& weights() const { return weights_; }
  // These two throw std::out_of_range for a word that is not declared.
  [[nodiscard]] std::size_t index_of(const std::string& word) const { return indexes_.at(word); }
  [[nodiscard]] const Declared& of(const std::string& word) const { return all_[index_of(word)]; }

  // For Subject::events.
  [[nodiscard]] std::vector<EventSpec> specs() const {
    std::vector<EventSpec> specs;
    specs.reserve(all_.size());
    for (const Declared& each : all_) specs.push_back(each.spec);
    return specs;
  }

  // For Subject::stand_ins. The harness's own events have none.
  [[nodiscard]] std::vector<Event> stand_ins(const Event& event) const {
    const auto find = indexes_.contains(event.word) ? of(event.word).stand_ins : nullptr;
    return find != nullptr ? find(event) : std::vector<Event>();
  }

  Event draw(const std::string& word, auto& drawer) const {
    const auto how = of(word).draw;
    return how != nullptr ? how(drawer) : Event{word};
  }
  Event draw(std::span<const std::uint32_t> weighed, Choices& choices, auto& drawer) const {
    return draw(all_[choices.weighted(weighed)].spec.word, drawer);
  }

 private:
  std::vector<Declared> all_;
  std::vector<Weight> weights_;
  std::unordered_map<std::string, std::size_t> indexes_;
};

}  // namespace reclaimsim::kit
