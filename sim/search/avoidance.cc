#include "sim/search/avoidance.h"

#include <algorithm>

#include "sim/trace/grammar.h"

namespace reclaimsim {

// Only the first byte picks the triggers, so that most mutations keep them.
Avoidance::Avoidance(std::span<const KnownBug> known, std::string_view input)
    : known_(known),
      seed_(input.empty() ? 0 : static_cast<unsigned char>(input[0])),
      avoids_all_(true) {}

void Avoidance::begin(const Subject& subject, const Values& fixed, Trace& header) {
  Prng choices(~seed_);
  const std::uint64_t halves_avoided =
      avoids_all_ ? 2 : choices.one_of<std::uint64_t>({0, 1, 2, 2});
  const auto is_out_of_reach = [&](const Trigger& trigger) {
    const auto is_same = [&](const Trigger* other) { return *other == trigger; };
    return !trigger.is_in(subject, header) &&
           (trigger.events.empty() || std::ranges::any_of(avoided_, is_same));
  };
  const auto is_fixed = [&](const Trigger::Setting& setting) {
    return fixed.contains(setting.key);
  };
  const auto takes_threads_away = [&](const Trigger& trigger) {
    if (trigger.settings.empty() || !has_threads(subject, header)) return false;
    Trace without = header;
    trigger.remove_from(subject, without);
    return !has_threads(subject, without);
  };

  for (const KnownBug& bug : known_) {
    const bool is_spared = choices.below(2) >= halves_avoided || (!bug.is_avoided && !avoids_all_);
    const bool may_meet = is_spared && bug.repeats;
    if (may_meet || std::ranges::any_of(bug.triggers, is_out_of_reach)) continue;
    std::vector<const Trigger*> avoidable;
    for (const Trigger& trigger : bug.triggers) {
      if (trigger.bug.empty() && std::ranges::none_of(trigger.settings, is_fixed) &&
          !takes_threads_away(trigger)) {
        avoidable.push_back(&trigger);
      }
    }
    if (avoidable.empty()) continue;
    avoided_.push_back(choices.pick(avoidable));
    avoided_.back()->remove_from(subject, header);
  }
}

bool Avoidance::skips(const Event& event) const {
  return std::ranges::any_of(avoided_,
                             [&](const Trigger* trigger) { return trigger->matches(event); });
}

}  // namespace reclaimsim
