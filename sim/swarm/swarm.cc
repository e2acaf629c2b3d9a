#include "reclaimsim/swarm.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "reclaimsim/disk.h"
#include "sim/swarm/vocabulary.h"

namespace reclaimsim {
namespace {

bool same_fields(const std::vector<Field>& ours, const std::vector<Field>& theirs) {
  return std::equal(ours.begin(), ours.end(), theirs.begin(), theirs.end(),
                    [](const Field& one, const Field& other) {
                      return one.name == other.name && one.choices == other.choices;
                    });
}

bool has_all(const std::vector<EventSpec>& events, const std::vector<EventSpec>& wanted) {
  return std::all_of(wanted.begin(), wanted.end(), [&](const EventSpec& spec) {
    return std::any_of(events.begin(), events.end(), [&](const EventSpec& each) {
      return each.word == spec.word && same_fields(each.arguments, spec.arguments) &&
             same_fields(each.options, spec.options);
    });
  });
}

std::uint32_t usual_weight(const EventSpec& spec, const SwarmHints& hints) {
  if (const auto hint = hints.weights.find(spec.word); hint != hints.weights.end()) {
    return hint->second;
  }
  if (spec.role == EventSpec::Role::request) return 8;
  return spec.role == EventSpec::Role::fault ? 1 : 3;
}

class GrammarSwarm {
 public:
  GrammarSwarm(std::vector<EventSpec> events, Choices& swarm, SwarmHints hints)
      : events_(std::move(events)), hints_(std::move(hints)), vocabulary_(swarm) {
    const bool harsh = has_all(events_, harsh_fault_events());
    has_disk_faults_ = harsh || has_all(events_, fault_events());
    harsh_quarters_ = harsh ? swarm.below(4) : 0;

    std::vector<std::uint32_t> usual;
    for (const EventSpec& spec : events_) {
      usual.push_back(usual_weight(spec, hints_));
      weights_.push_back(usual.back() * swarm.one_of<std::uint32_t>({0, 1, 2, 2, 6}));
      for (const Field& field : spec.arguments) vocabulary_.learn(field, swarm);
      for (const Field& field : spec.options) {
        vocabulary_.learn(field, swarm);
        option_quarters_.try_emplace(field.name, swarm.one_of<std::uint64_t>({0, 1, 1, 2, 4}));
      }
    }
    const auto all_zero = [](const std::vector<std::uint32_t>& weights) {
      return std::all_of(weights.begin(), weights.end(), std::logical_not());
    };
    if (all_zero(usual)) throw std::invalid_argument("swarm_generator() has no event to draw");
    if (all_zero(weights_)) weights_ = std::move(usual);
  }

  Event operator()(Choices& choices) const {
    const EventSpec& spec = events_[choices.weighted(weights_)];
    if (has_disk_faults_ && (spec.word == "crash" || spec.word == "fault")) {
      // The disk picks the word too. A fuzzer's choices may give the wrong one for ever.
      for (int tries = 0; tries < 20; ++tries) {
        const bool harsh = choices.below(4) < harsh_quarters_;
        Event event = harsh ? draw_harsh_fault_event(choices) : draw_fault_event(choices);
        if (event.word == spec.word) return event;
      }
    }
    return fill(spec, choices);
  }

 private:
  Event fill(const EventSpec& spec, Choices& choices) const {
    Event event{spec.word};
    for (const Field& field : spec.arguments) {
      if (field.count == Field::Count::optional && choices.one_in(2)) break;
      std::uint64_t count = field.count == Field::Count::many ? choices.between(1, 4) : 1;
      for (; count > 0; --count) event.arguments.push_back(value_of(spec, field, choices));
    }
    for (const Field& field : spec.options) {
      if (choices.below(4) >= option_quarters_.at(field.name)) continue;
      event.options[field.name] = value_of(spec, field, choices);
    }
    return event;
  }

  std::string value_of(const EventSpec& spec, const Field& field, Choices& choices) const {
    std::optional<std::string> hinted;
    if (hints_.value) hinted = hints_.value(spec, field, choices);
    return hinted ? *std::move(hinted) : vocabulary_.draw(field, choices);
  }

  std::vector<EventSpec> events_;
  SwarmHints hints_;
  swarm::Vocabulary vocabulary_;
  std::vector<std::uint32_t> weights_;
  std::map<std::string, std::uint64_t> option_quarters_;  // how often each option is given
  bool has_disk_faults_ = false;
  std::uint64_t harsh_quarters_ = 0;
};

}  // namespace

Generator swarm_generator(std::vector<EventSpec> events, Choices& swarm, SwarmHints hints) {
  return GrammarSwarm(std::move(events), swarm, std::move(hints));
}

Values swarm_settings(std::span<const SettingSpec> settings, Choices& swarm) {
  swarm::Vocabulary vocabulary(swarm);
  const auto odds = swarm.one_of<std::uint64_t>({1, 2, 4});
  Values drawn;
  for (const SettingSpec& setting : settings) {
    vocabulary.learn(setting.field, swarm);
    if (swarm.one_in(odds)) drawn[setting.field.name] = vocabulary.draw(setting.field, swarm);
  }
  return drawn;
}

}  // namespace reclaimsim
