#include "properties/vsst/search/generator.h"

#include <algorithm>
#include <array>
#include <deque>

#include "properties/vsst/events/grammar.h"
#include "properties/vsst/search/key_space.h"
#include "reclaimsim/disk.h"
#include "reclaimsim/swarm.h"

namespace reclaimsim::vsst {
namespace {

using namespace std::string_view_literals;

constexpr std::array kSnapshotNames = {"s1", "s2", "s3"};
constexpr std::array kIteratorNames = {"i1", "i2"};
constexpr std::array kCheckpointNames = {"c1", "c2"};
constexpr std::array kBatchNames = {"b1", "b2"};

struct Kind {
  std::string_view word;
  std::uint32_t weight;
  const char* service = nullptr;
};

constexpr Kind kKinds[] = {
    {"put", 14},
    {"delete", 3},
    {"delete-range", 2},
    {"commit", 4},
    {"ingest", 7},
    {"excise", 2},
    {"prepare-ingest", 2},
    {"prepare-excise", 1},
    {"get", 5},
    {"scan", 2},
    {"snapshot", 3},
    {"delete-snapshot", 1},
    {"checkpoint", 1},
    {"prepare-checkpoint", 1},
    {"step", 2, "checkpoint"},
    {"delete-checkpoint", 1},
    {"iterator", 2},
    {"bounds", 2},
    {"move", 8},
    {"seek", 4},
    {"close", 1},
    {"flush", 3},
    {"step", 12, "compaction"},
    {"step", 6, "ingest"},
    {"step", 5, "cleanup"},
    {"step", 3, "flush"},
    {"start-compaction", 3},
    {"compact", 1},
    {"reopen", 1},
    {"fault", 2},  // last
};

bool is_offered(const Rig& rig, const Event& event) {
  return std::ranges::all_of(abilities_needed(event),
                             [&](const std::string& word) { return rig.target->can(word); });
}

// Draws from the grammar alone, and so reaches orders and options that nobody thought of.
Generator blind_generator(const Rig& rig, Choices& swarm) {
  constexpr std::uint64_t kMostValueBytes = 5000;
  const auto value = [](const EventSpec&, const Field& field, Choices& choices) {
    return field.name == "bytes" ? std::optional(std::to_string(choices.below(kMostValueBytes)))
                                 : std::nullopt;
  };
  return [&rig, draw = swarm_generator(event_specs(), swarm, {{{"expect", 0}}, value})](
             Choices& choices) {
    Event event = draw(choices);
    return is_offered(rig, event) ? event : Event{"step", {"compaction"}};
  };
}

enum class Faults { any, brief_errors };

// An error that passes at once leaves the store running on whatever it made of that error.
Event draw_brief_error(Choices& choices) {
  Event event{"fault", {choices.one_of({"read-error", "read-error", "io-error"})}};
  event.options["after"] = std::to_string(choices.below(choices.one_of<std::uint64_t>({3, 8, 24})));
  event.options["times"] = choices.one_of({"1", "1", "2"});
  return event;
}

class Swarm {
 public:
  Swarm(const Rig& rig, Faults faults, Choices& swarm)
      : rig_(rig), faults_(faults), keys_(rig.model.live, swarm) {
    tears_down_ = swarm.one_in(8);
    most_value_bytes_ = swarm.one_of<std::uint64_t>({0, 0, 200, 2000});
    excise_odds_ = swarm.one_of<std::uint64_t>({2, 3, 20});
    unsynced_odds_ = swarm.one_of<std::uint64_t>({1, 2, 100, 100});
    batch_odds_ = swarm.one_of<std::uint64_t>({2, 4, 100});
    for (std::size_t kind = 0; kind < weights_.size(); ++kind) {
      weights_[kind] = kKinds[kind].weight * swarm.one_of<std::uint32_t>({0, 1, 1, 1, 3});
    }
    weights_[0] = std::max(weights_[0], 1U);
    // Some runs are mostly faults, so that one meets what another left.
    if (faults == Faults::brief_errors || swarm.one_in(6)) weights_.back() = 24;
    script_load(swarm.one_of<std::uint64_t>({0, 8, 16}), swarm);
  }

  Event operator()(Choices& choices) {
    if (script_.empty() && tears_down_ && choices.one_in(40)) script_teardown(choices);
    while (true) {
      if (script_.empty()) script_.push_back(draw(choices));
      Event event = std::move(script_.front());
      script_.pop_front();
      if (is_offered(rig_, event)) return event;
    }
  }

 private:
  Event draw(Choices& choices) const {
    auto weights = weights_;
    // An event with nothing to act on is still tried, but seldom.
    for (std::size_t kind = 0; kind < weights.size(); ++kind) {
      if (has_target(kKinds[kind])) weights[kind] *= 16;
    }
    const Kind& kind = kKinds[choices.weighted(weights)];
    if (kind.word == "fault") {
      if (faults_ == Faults::brief_errors) return draw_brief_error(choices);
      return choices.one_in(3) ? draw_harsh_fault_event(choices) : draw_fault_event(choices);
    }
    Event event{std::string(kind.word)};
    if (kind.service != nullptr) event.arguments.emplace_back(kind.service);
    fill_arguments(event, choices);
    fill_options(event, choices);
    return event;
  }

  // Many runs start by filling the tree, so that the rest finds tables in its lower levels.
  void script_load(std::uint64_t puts, Choices& choices) {
    for (std::uint64_t put = 0; put < puts; ++put) {
      add_bytes(script_.emplace_back(Event{"put", {keys_.draw_for_put(choices)}}), choices);
    }
    if (puts > 0) script_.push_back({"compact"});
  }

  // Some empty it again, which chance alone would seldom do.
  void script_teardown(Choices& choices) {
    for (const auto& held : rig_.model.snapshots) {
      script_.push_back({"delete-snapshot", {held.first}});
    }
    if (choices.one_in(2)) {
      for (const auto& row : rig_.model.live) script_.push_back({"delete", {row.first}});
    } else {
      script_.push_back({"delete-range", {keys_.all().from, keys_.all().to}});
    }
    script_.push_back({"compact"});
  }

  [[nodiscard]] bool has_target(const Kind& kind) const {
    const model::Store& model = rig_.model;
    if (uses_iterator(kind.word)) return !model.iterators.empty();
    if (kind.word == "commit") return !model.batches.empty();
    if (kind.word == "delete-snapshot") return !model.snapshots.empty();
    if (kind.word == "delete-checkpoint") return !model.checkpoints.empty();
    if (kind.word != "step" || kind.service == "flush"sv) return true;
    if (kind.service == "compaction"sv) return true;
    if (kind.service == "checkpoint"sv) return model.checkpoint_under_way.has_value();
    return kind.service == "ingest"sv ? !model.prepared.empty()
                                      : rig_.target->is_busy(Service::cleanup);
  }

  static bool uses_iterator(std::string_view word) {
    return word == "move" || word == "seek" || word == "bounds" || word == "close";
  }

  void fill_arguments(Event& event, Choices& choices) const {
    const std::string& word = event.word;
    std::vector<std::string>& arguments = event.arguments;
    if (word == "put") {
      arguments.push_back(keys_.draw_for_put(choices));
    } else if (word == "delete" || word == "get") {
      arguments.push_back(keys_.draw(choices));
    } else if (word == "delete-range" || word.ends_with("excise")) {
      const KeySpace::Ends span = keys_.draw_span(choices);
      arguments = {span.from, span.to};
    } else if (word == "commit") {
      arguments.push_back(held_name(rig_.model.batches, kBatchNames[0], choices));
    } else if (word.ends_with("ingest")) {
      fill_ingest(event, choices);
    } else if (word == "snapshot") {
      arguments.emplace_back(choices.pick(kSnapshotNames));
    } else if (word == "delete-snapshot") {
      arguments.push_back(held_name(rig_.model.snapshots, kSnapshotNames[0], choices));
    } else if (word == "checkpoint" || word == "prepare-checkpoint") {
      arguments.emplace_back(choices.pick(kCheckpointNames));
    } else if (word == "delete-checkpoint") {
      arguments.push_back(held_name(rig_.model.checkpoints, kCheckpointNames[0], choices));
    } else if (word == "iterator") {
      arguments.emplace_back(choices.pick(kIteratorNames));
    } else if (uses_iterator(word)) {
      fill_iterator_use(event, choices);
    } else if (word == "start-compaction") {
      arguments.push_back(std::to_string(choices.below(rig_.levels)));
    }
  }

  void fill_options(Event& event, Choices& choices) const {
    const std::string& word = event.word;
    const bool writes = word == "put" || word == "delete" || word == "delete-range";
    if (word == "put") add_bytes(event, choices);
    if (writes && choices.one_in(batch_odds_)) {
      event.options["batch"] = kBatchNames[choices.one_in(4) ? 1 : 0];
    } else if ((writes || word == "commit") && choices.one_in(unsynced_odds_)) {
      event.options["sync"] = "no";
    }
    if (word == "compact" && rig_.levels > 1 && !choices.one_in(3)) {
      event.options["level"] = std::to_string(choices.below(rig_.levels));
    }
    const bool ranged_read = word == "scan" || word == "iterator";
    const bool compacts = word.find("compact") != std::string::npos;
    const bool copies = word == "snapshot" || word == "checkpoint";
    if (word == "bounds" || ((ranged_read || compacts) && choices.one_in(2)) ||
        (copies && choices.one_in(3))) {
      const KeySpace::Ends span = keys_.draw_span(choices);
      if (!choices.one_in(4)) event.options["from"] = span.from;
      if (!choices.one_in(4)) event.options["to"] = span.to;
    }
    if ((ranged_read || word == "get") && !rig_.model.snapshots.empty() && choices.one_in(2)) {
      event.options["snapshot"] = choices.pick(rig_.model.snapshots).first;
    } else if (word == "scan" && !rig_.model.checkpoints.empty() && choices.one_in(4)) {
      event.options["checkpoint"] = choices.pick(rig_.model.checkpoints).first;
    }
  }

  void fill_ingest(Event& event, Choices& choices) const {
    const KeySpace::Stretch stretch = keys_.draw_stretch(choices);
    event.arguments = keys_.draw_keys(stretch, choices);
    if (choices.one_in(4)) event.options["as"] = choices.one_of({"deletes", "replacement"});
    if (choices.one_in(5)) event.options["files"] = choices.one_of({"2", "3"});
    add_bytes(event, choices);
    if (!choices.one_in(excise_odds_)) return;
    const auto span = choices.one_in(4) ? keys_.draw_span(choices) : keys_.ends_of(stretch);
    event.options["excise-from"] = span.from;
    event.options["excise-to"] = span.to;
  }

  void fill_iterator_use(Event& event, Choices& choices) const {
    event.arguments.push_back(held_name(rig_.model.iterators, kIteratorNames[0], choices));
    if (event.word == "move") {
      const auto held = rig_.model.iterators.find(event.arguments[0]);
      const bool placed = held != rig_.model.iterators.end() &&
                          held->second.cursor.place != model::Cursor::Place::nowhere;
      const bool steps = placed != choices.one_in(8);
      event.arguments.emplace_back(steps ? choices.one_of({"next", "prev"})
                                         : choices.one_of({"first", "last"}));
    } else if (event.word == "seek") {
      event.arguments.push_back(keys_.draw(choices));
      if (choices.one_in(2)) event.options["direction"] = "backward";
    }
  }

  void add_bytes(Event& event, Choices& choices) const {
    if (most_value_bytes_ == 0 || choices.one_in(2)) return;
    event.options["bytes"] = std::to_string(choices.between(1, most_value_bytes_));
  }

  template <typename Handles>
  static std::string held_name(const Handles& handles, const char* otherwise, Choices& choices) {
    return handles.empty() ? otherwise : choices.pick(handles).first;
  }

  const Rig& rig_;
  Faults faults_;
  KeySpace keys_;
  bool tears_down_;
  std::uint64_t most_value_bytes_;
  std::uint64_t excise_odds_;
  std::uint64_t unsynced_odds_;
  std::uint64_t batch_odds_;
  std::array<std::uint32_t, std::size(kKinds)> weights_ = {};
  std::deque<Event> script_;  // events to give before drawing more
};

}  // namespace

Generator make_generator(const Rig& rig, std::string_view focus, Choices& swarm) {
  if (focus == kErrorsFocus || swarm.one_in(8)) return Swarm(rig, Faults::brief_errors, swarm);
  return swarm.one_in(12) ? blind_generator(rig, swarm) : Swarm(rig, Faults::any, swarm);
}

}  // namespace reclaimsim::vsst
