// The values that one seed gives to fields.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "reclaimsim/choices.h"
#include "reclaimsim/event.h"

namespace reclaimsim::kit {

class Vocabulary {
 public:
  explicit Vocabulary(Choices& swarm);

  // Settles how this seed fills `field`. Every field is learnt before it is drawn.
  void learn(const Field& field, Choices& swarm);
  std::string draw(const Field& field, Choices& choices) const;

 private:
  struct Habit {
    std::uint64_t names = 1;
    std::uint64_t reach = 1;            // how far above their least most numbers are
    std::uint64_t shunned_choices = 0;  // a bit for each
  };

  static std::string draw_name(const Habit& habit, Choices& choices);
  std::string draw_number(const Field& field, const Habit& habit, Choices& choices) const;

  bool reaches_limits_;
  std::map<std::string, Habit> habits_;
};

}  // namespace reclaimsim::kit
