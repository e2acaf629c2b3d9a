#include "sim/explore/expander.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

namespace reclaimsim::explore {

Expander::Expander(const Space& space, const Visited& visited, Pulse& pulse)
    : subject_(space.subject),
      visited_(visited),
      pulse_(pulse),
      settle_{.word = std::string(kSettle)},
      walker_(space, visited, *this, pulse) {
  for (const std::string& name : subject_.probes) {
    probe_indexes_.emplace(name, &name - subject_.probes.data());
  }
}

Expansion Expander::expand(const Batch& batch) {
  result_.totals.words.resize(event_spec_count(subject_));
  result_.totals.probes.resize(subject_.probes.size());
  result_.firsts.resize(event_spec_count(subject_) + subject_.probes.size());
  try {
    for (StateNumber state = batch.first; state < batch.end && !failed(); ++state) {
      expand_state(state, batch);
      ++result_.expanded;
    }
  } catch (const std::exception& error) {
    result_.error = error.what();
    result_.failure.reset();
  }
  result_.cloned = walker_.has_cloned();
  return std::exchange(result_, {});
}

void Expander::expand_state(StateNumber state, const Batch& batch) {
  pulse_.move_to(to_place({state, kNoEvent}));
  walker_.go_to(state);

  // A clone that drops some state would make the whole search void, so a share is checked.
  constexpr StateNumber kCheckEvery = 32;
  if (state == kFirstState) {
    result_.first_fingerprint = fingerprint_of(walker_.world());
  } else if (state < kCheckEvery || state % kCheckEvery == 0) {
    const std::optional<Hash> again = fingerprint_of(walker_.world());
    if (again && !visited_.fingerprints.contains(*again)) {
      throw std::runtime_error("not deterministic: one and the same path gave two fingerprints");
    }
  }

  const std::vector<Event>& events = walker_.enabled();
  if (batch.at_depth_limit && !events.empty()) result_.left_events_untried = true;
  for (Link link{state, 0}; link.choice < events.size() && !batch.at_depth_limit; ++link.choice) {
    const Event& event = events[link.choice];
    ++result_.totals.events;
    const std::size_t word = event_spec_index(subject_, event.word);
    ++result_.totals.words[word];
    const std::unique_ptr<World> next = walker_.copy();
    if (!holds(*next, event, link)) return;
    const std::optional<Hash> fingerprint = fingerprint_of(*next);
    if (!fingerprint || !visited_.fingerprints.contains(*fingerprint)) {
      const auto number = static_cast<std::uint32_t>(std::ranges::find(result_.events, event) -
                                                     result_.events.begin());
      if (number == result_.events.size()) result_.events.push_back(event);
      result_.successors.push_back({fingerprint.value_or(Hash{}), {state, number}});
      keep_if_first(word);
    }
  }

  if (!is_settled(state, batch.settle_every)) return;
  ++result_.settled;
  // Only where the state that follows is sure to be settled in its turn.
  if (batch.settle_every == 1 && !batch.at_depth_limit &&
      walker_.world().settling_begins_with_an_event())
    return;
  holds(*walker_.take(), settle_, {state, kSettling});
}

bool Expander::holds(World& world, const Event& event, Link link) {
  pulse_.move_to(to_place(link));
  result_.last_tried = link;
  counting_probes_ = true;
  apply_event(world, event, *this);
  counting_probes_ = false;
  return !failed();
}

std::optional<Hash> Expander::fingerprint_of(const World& world) {
  static const Hasher kEmpty;
  hasher_ = kEmpty;  // a copy, which keeps the buffer
  return world.fingerprint(hasher_) ? std::optional(hasher_.finish()) : std::nullopt;
}

void Expander::keep_if_first(std::size_t index) {
  if (!result_.firsts[index]) result_.firsts[index] = result_.last_tried;
}

std::vector<Event> Expander::events_through(Link link) {
  walker_.go_to(link.parent);
  std::vector<Event> events = walker_.events();
  if (link.choice == kSettling) {
    events.push_back(settle_);
  } else if (link.choice != kNoEvent) {
    events.push_back(walker_.enabled().at(link.choice));
  }
  return events;
}

void Expander::fail(Failure failure) {
  if (!failed()) result_.failure = std::move(failure);
}

void Expander::probe(std::string_view name) {
  if (!counting_probes_) return;
  if (const auto index = probe_indexes_.find(name); index != probe_indexes_.end()) {
    ++result_.totals.probes[index->second];
    keep_if_first(result_.totals.words.size() + index->second);
  } else {
    result_.error = unknown_word(subject_.name + " probe", name, subject_.probes);
  }
}

}  // namespace reclaimsim::explore
