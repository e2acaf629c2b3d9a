#include "properties/vsst/search/generator.h"

#include <algorithm>
#include <deque>

#include "properties/vsst/events/operation.h"
#include "reclaimsim/swarm.h"

namespace reclaimsim::vsst {
namespace {

bool is_offered(const Rig& rig, const Event& event) {
  return std::ranges::all_of(abilities_needed(event),
                             [&](const std::string& word) { return rig.target->invites(word); });
}

// Draws from the grammar alone, and so reaches orders and options that nobody thought of.
Generator blind_generator(const Rig& rig, Choices& swarm) {
  constexpr std::uint64_t kMostValueBytes = 5000;
  const auto value = [](const EventSpec&, const Field& field, Choices& choices) {
    return field.name == "bytes" ? std::optional(std::to_string(choices.below(kMostValueBytes)))
                                 : std::nullopt;
  };
  return [&rig, draw = swarm_generator(operations().specs(), swarm, {{{"expect", 0}}, value})](
             Choices& choices) {
    Event event = draw(choices);
    if (!is_offered(rig, event)) event = {"step", {"compaction"}};
    return is_offered(rig, event) ? event : Event{"scan"};
  };
}

enum class Faults { any, brief_errors };

class TreeGenerator {
 public:
  TreeGenerator(const Rig& rig, Faults faults, Choices& swarm)
      : rig_(rig),
        habits_(rig, swarm),
        weights_(habits_.swarm.weigh(operations().weights(), swarm)),
        tears_down_(swarm.one_in(8)) {
    habits_.has_only_brief_errors = faults == Faults::brief_errors;
    // Some runs are mostly faults, so that one meets what another left.
    if (habits_.has_only_brief_errors || swarm.one_in(6))
      weights_[operations().index_of("fault")] = 48;
    if (rig.target->is_black_box()) suit_black_box(swarm);
    script_load(swarm.one_of({0, 8, 16}), swarm);
  }

  Event operator()(Choices& choices) {
    if (script_.empty() && tears_down_ && choices.one_in(40)) script_teardown(choices);
    while (true) {
      if (script_.empty()) {
        Drawer drawer{rig_, habits_, choices};
        Event event = operations().draw(weights_, choices, drawer);
        // An event with nothing to act on is still tried, but seldom.
        if (drawer.is_aimless && choices.below(16) != 0) continue;
        script_.push_back(std::move(event));
      }
      Event event = std::move(script_.front());
      script_.pop_front();
      if (is_offered(rig_, event)) return event;
    }
  }

 private:
  void suit_black_box(Choices& swarm) {
    constexpr std::uint64_t kLargeValueBytes = 40'000;
    habits_.deletes_live_keys = swarm.one_in(2);
    habits_.keeps_names = swarm.one_in(2);
    // It offers few of the events, so in some seeds its background work takes the others' place.
    if (swarm.one_in(2)) {
      for (const char* word : {"delete", "flush", "start-compaction"}) {
        weights_[operations().index_of(word)] *= 4;
      }
    }
    // An open reader holds back most of that work.
    if (swarm.one_in(2)) {
      for (const char* word : {"snapshot", "iterator"}) weights_[operations().index_of(word)] = 0;
    }
    if (habits_.most_value_bytes == 0 && swarm.one_in(2)) habits_.most_value_bytes = 2000;
    // Its leaks show only once it is emptied, and only if they are large beside its own records.
    tears_down_ = tears_down_ || swarm.one_in(4);
    if (tears_down_ && swarm.one_in(2)) habits_.most_value_bytes = kLargeValueBytes;
  }

  // Many runs start by filling the tree, so that the rest finds tables in its lower levels.
  void script_load(std::uint64_t puts, Choices& choices) {
    Drawer drawer{rig_, habits_, choices};
    for (std::uint64_t put = 0; put < puts; ++put) {
      script_.push_back(drawer.with_bytes({"put", {habits_.keys.draw_for_put(choices)}}));
    }
    if (puts > 0) script_.push_back({"compact"});
  }

  // Some empty it again, which chance alone would seldom do.
  void script_teardown(Choices& choices) {
    for (const auto& held : rig_.model.snapshots) {
      script_.push_back({"delete-snapshot", {held.first}});
    }
    if (choices.one_in(2) || !rig_.target->can(kRangeDeletes)) {
      for (const auto& row : rig_.model.live) script_.push_back({"delete", {row.first}});
    } else {
      script_.push_back({"delete-range", {habits_.keys.all().from, habits_.keys.all().to}});
    }
    script_.push_back({"compact"});
    if (!rig_.target->is_black_box()) return;
    for (const auto& held : rig_.model.iterators) script_.push_back({"close", {held.first}});
    for (const auto& held : rig_.model.checkpoints) {
      script_.push_back({"delete-checkpoint", {held.first}});
    }
    script_.push_back({"settle"});
  }

  const Rig& rig_;
  Habits habits_;
  std::vector<std::uint32_t> weights_;
  bool tears_down_;
  std::deque<Event> script_;  // events to give before drawing more
};

}  // namespace

Generator make_generator(const Rig& rig, std::string_view focus, Choices& swarm) {
  if (focus == kErrorsFocus || swarm.one_in(8))
    return TreeGenerator(rig, Faults::brief_errors, swarm);
  return swarm.one_in(12) ? blind_generator(rig, swarm) : TreeGenerator(rig, Faults::any, swarm);
}

}  // namespace reclaimsim::vsst
