#include "sim/search/triage.h"

#include "sim/trace/grammar.h"

namespace reclaimsim {

Triage::Triage(const Subject& subject, std::span<const KnownBug> known, Result failed)
    : subject_(subject), known_(known), result_(std::move(failed)) {
  find_suspect();
}

void Triage::find_suspect() {
  suspect_ = likeliest_cause(known_, subject_, result_.trace, *result_.failure);
  triggers_needed_ = 0;
}

std::optional<Trace> Triage::question() const {
  if (suspect_ == nullptr || triggers_needed_ == suspect_->triggers.size()) return std::nullopt;
  Trace trace = result_.trace;
  suspect_->triggers[triggers_needed_].remove_from(subject_, trace);
  for (Event& event : trace.events) {
    take_expected_reply(event_spec(subject_, event_spec_index(subject_, event.word)), event);
  }
  // The trigger may be only the event that noticed the damage.
  if (trace.events.empty() || trace.events.back().word != kSettle) {
    trace.events.push_back({.word = std::string(kSettle)});
  }
  return trace;
}

void Triage::answer(Result replayed) {
  // Two findings may each name a value of one setting, and would then hand the blame to and fro.
  const bool in_circles = replayed.failure && !judged_.insert(print_trace(replayed.trace)).second;
  if (!replayed.harness_error.empty()) {
    result_.harness_error = std::move(replayed.harness_error);
    suspect_ = nullptr;
  } else if (!replayed.failure || replayed.failure->property == kExpect) {
    // An expectation was written for the whole trace, and says nothing of a part of it.
    ++triggers_needed_;
  } else if (in_circles) {
    suspect_ = nullptr;
  } else {
    replayed.totals = std::move(result_.totals);
    result_ = std::move(replayed);
    find_suspect();
  }
}

}  // namespace reclaimsim
