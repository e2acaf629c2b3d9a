#include "sim/search/triage.h"

#include <algorithm>

#include "sim/search/worker.h"
#include "sim/trace/grammar.h"

namespace reclaimsim {
namespace {

bool has_note(const Step& step, const std::string& words) {
  return std::ranges::any_of(
      step.notes, [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

void remove_noted(std::span<const Step> steps, const std::string& words, Trace& trace) {
  std::vector<Event> kept;
  for (std::size_t index = 0; index < trace.events.size(); ++index) {
    if (index >= steps.size() || !has_note(steps[index], words))
      kept.push_back(std::move(trace.events[index]));
  }
  trace.events = std::move(kept);
}

}  // namespace

bool Triage::Case::replays_unchanged() const { return tests_passed == suspect->triggers.size(); }

bool Triage::Case::is_proved() const {
  return suspect != nullptr && tests_passed > suspect->triggers.size() + suspect->waypoints.size();
}

Triage::Triage(const Subject& subject, std::span<const KnownBug> known, Result failed)
    : subject_(subject), known_(known) {
  judge(std::move(failed));
}

bool Triage::must_repeat(const KnownBug& bug) const { return subject_.repeats && bug.repeats; }

void Triage::judge(Result failed) {
  cases_.push_back({.failed = std::move(failed)});
  find_suspect();
}

void Triage::find_suspect() {
  Case& open = cases_.back();
  open.suspect =
      likeliest_cause(known_, subject_, open.failed.trace, *open.failed.failure, open.cleared);
  open.tests_passed = 0;
  open.tries_suspect = open.suspect != nullptr && open.suspect->awaits_trial();
}

void Triage::pass_test() {
  while (true) {
    Case& open = cases_.back();
    ++open.tests_passed;
    if (open.replays_unchanged() && !must_repeat(*open.suspect) && open.suspect->waypoints.empty())
      ++open.tests_passed;
    if (!open.is_proved() || cases_.size() == 1) return;
    // That the other failure is known does not explain the one whose test met it.
    explained_.merge(open.traces);
    cases_.pop_back();
  }
}

std::optional<Job> Triage::question() const {
  const Case& open = cases_.back();
  if (open.suspect == nullptr || open.is_proved()) return std::nullopt;
  const KnownBug& suspect = *open.suspect;
  if (open.tries_suspect) return Job{.trace = suspect.trace};
  Trace trace = open.failed.trace;
  if (open.replays_unchanged())
    return Job{.trace = std::move(trace), .narrating = !suspect.waypoints.empty()};
  if (open.tests_passed < suspect.triggers.size()) {
    suspect.triggers[open.tests_passed].remove_from(subject_, trace);
  } else {
    remove_noted(open.steps, suspect.waypoints[open.tests_passed - suspect.triggers.size() - 1],
                 trace);
  }
  for (Event& event : trace.events) {
    take_expected_reply(event_spec(subject_, event_spec_index(subject_, event.word)), event);
  }
  // What was removed may be only the event that noticed the damage.
  if (trace.events.empty() || trace.events.back().word != kSettle) {
    trace.events.push_back({.word = std::string(kSettle)});
  }
  return Job{.trace = std::move(trace)};
}

void Triage::answer(Result replayed) {
  Case& open = cases_.back();
  if (!replayed.harness_error.empty()) {
    open.failed.harness_error = std::move(replayed.harness_error);
    open.suspect = nullptr;
  } else if (open.tries_suspect) {
    take_trial(std::move(replayed));
  } else if (open.replays_unchanged()) {
    take_unchanged(std::move(replayed));
  } else {
    take_shorter(std::move(replayed));
  }
}

// Another seed's triage may have ended the trial meanwhile.
void Triage::take_trial(Result replayed) {
  if (LateTrial& trial = *cases_.back().suspect->late_trial; !trial.is_over) {
    trial.failure = std::move(replayed.failure);
    trial.input_error = std::move(replayed.input_error);
    trial.is_over = trial.failure || !trial.input_error.empty() ||
                    ++trial.tries == (subject_.repeats ? 1 : kTriesOfUnrepeatable);
  }
  find_suspect();
}

void Triage::take_unchanged(Result replayed) {
  Case& open = cases_.back();
  const bool came_back =
      replayed.failure && replayed.failure->property == open.failed.failure->property;
  const auto was_passed = [&](const std::string& words) {
    return std::ranges::any_of(replayed.steps,
                               [&](const Step& step) { return has_note(step, words); });
  };
  if ((came_back || !must_repeat(*open.suspect)) &&
      std::ranges::all_of(open.suspect->waypoints, was_passed)) {
    open.steps = std::move(replayed.steps);
    pass_test();
  } else {
    open.cleared.push_back(open.suspect);
    find_suspect();
  }
}

void Triage::take_shorter(Result replayed) {
  Case& open = cases_.back();
  // An expectation was written for the whole trace, and says nothing of a part of it.
  if (!replayed.failure || replayed.failure->property == kExpect) return pass_test();
  // The notes came from the final settle, which cannot be left out.
  if (replayed.trace == open.failed.trace) return pass_test();
  const bool is_another = replayed.failure->property != open.failed.failure->property;
  const std::string text = print_trace(replayed.trace);
  if (explained_.contains(text)) return pass_test();
  // Two findings may each name a value of one setting, and would then hand the blame to and fro.
  if (!judged_.insert(text).second) {
    open.suspect = nullptr;
    return;
  }
  replayed.totals = open.failed.totals;
  std::set<std::string> traces = {text};
  if (!is_another) {
    traces.merge(open.traces);
    cases_.pop_back();
  }
  judge(std::move(replayed));
  cases_.back().traces = std::move(traces);
}

}  // namespace reclaimsim
