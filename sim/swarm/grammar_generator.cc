#include <algorithm>
#include <stdexcept>
#include <utility>

#include "reclaimsim/disk.h"
#include "reclaimsim/kit/swarm.h"
#include "reclaimsim/swarm.h"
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
      : events_(std::move(events)),
        hints_(std::move(hints)),
        swarm_(swarm),
        vocabulary_(swarm),
        has_harsh_faults_(has_all(events_, harsh_fault_events())),
        has_disk_faults_(has_harsh_faults_ || has_all(events_, fault_events())) {
    std::vector<kit::Weight> usual;
    for (const EventSpec& spec : events_) {
      usual.push_back({usual_weight(spec, hints_)});
      for (const Field& field : spec.arguments) vocabulary_.learn(field, swarm);
      for (const Field& field : spec.options) vocabulary_.learn(field, swarm);
    }
    if (std::ranges::none_of(usual, &kit::Weight::usual)) {
      throw std::invalid_argument("swarm_generator() has no event to draw");
    }
    weights_ = swarm_.weigh(usual, swarm);
    if (std::ranges::any_of(weights_, std::identity())) return;
    std::ranges::transform(usual, weights_.begin(), &kit::Weight::usual);
  }

  Event operator()(Choices& choices) {
    const EventSpec& spec = events_[choices.weighted(weights_)];
    if (has_disk_faults_ && (spec.word == "crash" || spec.word == "fault")) {
      // The disk picks the word too. A fuzzer's choices may give the wrong one for ever.
      for (int tries = 0; tries < 20; ++tries) {
        Event event = has_harsh_faults_ ? swarm_.draw_fault(choices) : draw_fault_event(choices);
        if (event.word == spec.word) return event;
      }
    }
    const auto value = [&](const Field& field) {
      std::optional<std::string> hinted;
      if (hints_.value) hinted = hints_.value(spec, field, choices);
      return hinted ? hinted : vocabulary_.draw(field, choices);
    };
    return swarm_.fill(spec, choices, value).value_or(Event{spec.word});
  }

 private:
  std::vector<EventSpec> events_;
  SwarmHints hints_;
  kit::Swarm swarm_;
  kit::Vocabulary vocabulary_;
  bool has_harsh_faults_;
  bool has_disk_faults_;
  std::vector<std::uint32_t> weights_;
};

}  // namespace

Generator swarm_generator(std::vector<EventSpec> events, Choices& swarm, SwarmHints hints) {
  return GrammarSwarm(std::move(events), swarm, std::move(hints));
}

Values swarm_settings(std::span<const SettingSpec> settings, Choices& swarm) {
  kit::Vocabulary vocabulary(swarm);
  const auto odds = swarm.one_of<std::uint64_t>({1, 2, 4});
  Values drawn;
  for (const SettingSpec& setting : settings) {
    vocabulary.learn(setting.field, swarm);
    if (swarm.one_in(odds)) drawn[setting.field.name] = vocabulary.draw(setting.field, swarm);
  }
  return drawn;
}

}  // namespace reclaimsim
