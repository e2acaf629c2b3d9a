// A generator that needs only the grammar. It is a swarm: each seed leaves out some events, options
// and choices, favours others, and has its own few names, because a seed that does everything a
// little seldom does one thing often enough to break it.
//
//   Generator generator(std::string_view, Choices& swarm) const override {
//     return swarm_generator(my_events(), swarm);
//   }
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "reclaimsim/subject.h"

namespace reclaimsim {

struct SwarmHints {
  // How common a word is, on average over seeds. By default a request has 8, a fault 1 and any
  // other event 3. 0 for one that is never drawn, such as an assertion.
  std::map<std::string, std::uint32_t, std::less<>> weights = {};

  // A value that fits the field, such as the name of something that exists now. nullopt leaves it
  // to the swarm.
  std::function<std::optional<std::string>(const EventSpec&, const Field&, Choices&)> value = {};
};

// Fields with the same name share their values. Numbers are mostly small, and in some seeds reach
// their limits. The disk's two fault events are drawn by its own functions, the harsh faults too if
// the grammar has them. Throws std::invalid_argument if no event can be drawn.
Generator swarm_generator(std::vector<EventSpec> events, Choices& swarm, SwarmHints hints = {});

// For Subject::draw_settings: moves some of these away from their defaults.
Values swarm_settings(std::span<const SettingSpec> settings, Choices& swarm);

}  // namespace reclaimsim
