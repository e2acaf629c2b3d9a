// What one seed is like, for the functions that draw its events.
#pragma once

#include "properties/log/state/state.h"
#include "properties/log/target/target.h"
#include "reclaimsim/kit/swarm.h"

namespace reclaimsim::log {

inline constexpr std::uint64_t kNever = 1'000'000;  // as odds

struct Habits {
  explicit Habits(Choices& choices);

  kit::Swarm swarm;
  std::vector<std::uint32_t> service_weights;  // in the order of Service
  std::uint64_t picks;
  std::uint64_t large_value_odds;
  std::uint64_t same_key_odds;
  std::uint64_t retired_key_odds;
  std::vector<model::Key> keys;
  std::size_t last_key = 0;
  std::uint64_t new_keys = 0;
};

struct Drawer {
  const model::Store& store;
  const target::Target& target;
  Habits& habits;
  Choices& choices;

  [[nodiscard]] std::uint32_t backups() const {
    return static_cast<std::uint32_t>(store.limits().backups);
  }
};

// Leaves out an option that has its default value, zero.
inline Event with_option(Event event, const char* name, std::uint64_t value) {
  if (value != 0) event.options[name] = std::to_string(value);
  return event;
}

}  // namespace reclaimsim::log
