// What one seed is like, for the functions that draw its events.
#pragma once

#include "properties/vsst/events/key_space.h"
#include "properties/vsst/state/rig.h"
#include "reclaimsim/kit/swarm.h"

namespace reclaimsim::vsst {

struct Habits {
  Habits(const Rig& rig, Choices& choices);

  kit::Swarm swarm;
  KeySpace keys;
  std::vector<std::uint32_t> service_weights;  // in the order of Service
  std::uint64_t most_value_bytes;
  std::uint64_t excise_odds;
  std::uint64_t unsynced_odds;
  std::uint64_t batch_odds;
  std::uint64_t own_service_odds;
  bool has_only_brief_errors = false;
  bool deletes_live_keys = false;
  bool keeps_names = false;  // at each power loss
};

struct Drawer {
  const Rig& rig;
  const Habits& habits;
  Choices& choices;
  bool is_aimless = false;  // the event has nothing to act on

  std::string held(const auto& handles, const char* otherwise) {
    is_aimless = handles.empty();
    return is_aimless ? otherwise : choices.pick(handles).first;
  }
  // These may add an option.
  Event with_bytes(Event event);
  Event with_range(Event event, std::uint64_t odds);
};

}  // namespace reclaimsim::vsst
