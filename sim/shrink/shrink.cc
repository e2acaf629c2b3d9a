// A replay costs in proportion to its length, so the passes that remove much in few replays come
// first. Those that take a number of replays quadratic in the length wait until the trace is short.
// Names become plain last, once it is known which of them remain.
#include "sim/shrink/shrink.h"
#include "sim/schedule/hang.h"

#include "sim/search/interrupt.h"
#include "sim/shrink/passes.h"
#include "sim/trace/grammar.h"

namespace reclaimsim {
namespace {

struct Interrupted {};
struct OutOfTime {};

void run_passes(Reduction& reduction, const PauseList& list_pauses) {
  constexpr std::size_t kShortEnough = 150;
  remove_words(reduction);
  remove_many_settings(reduction);
  // A very long trace may have as many names as events.
  if (reduction.size() <= 10 * kShortEnough) remove_names(reduction);
  remove_chunks(reduction);
  for (std::size_t before = reduction.size() + 1; reduction.size() < before;) {
    before = reduction.size();
    for (const auto pass : {remove_repeats, end_early, use_stand_ins, simplify_events,
                            simplify_settings, remove_words, remove_names, try_merged_names}) {
      const bool linear = pass == simplify_events || pass == simplify_settings;
      if (linear || reduction.size() <= kShortEnough) pass(reduction);
      remove_singles(reduction);
    }
    if (reduction.size() == before && has_threads(reduction.subject(), reduction.trace())) {
      try_fewer_pauses(reduction, list_pauses);
    }
    for (const auto pass : {remove_pairs, try_other_orders, try_other_settings}) {
      if (reduction.size() == before && reduction.size() <= kShortEnough) pass(reduction);
    }
  }
  plain_names(reduction);
  remove_singles(reduction);
}

class Shrinker {
 public:
  Shrinker(const Subject& subject, const Trace& failing, const Failure& failure,
           const ShrinkPlan& plan)
      : subject_(subject),
        plan_(plan),
        patient_(subject, plan.hang_limit),
        shrunk_{.trace = failing, .failure = failure} {}

  Shrunk run() {
    try {
      // The scheduler sees a deadlock with no wait.
      const bool costs_the_limit = shrunk_.failure.property == kNoHang &&
                                   !shrunk_.failure.message.starts_with(schedule::kDeadlock);
      if (costs_the_limit && plan_.time > Seconds(0) && shrink_hastily()) {
        return shrunk_;
      }
      if (!confirm(shrunk_.trace)) return shrunk_;
      if (shrunk_.failure.property == kExpect) {
        shrunk_.end = Shrunk::End::unsound;
      } else if (plan_.time > Seconds(0)) {
        shrink_patiently();
      }
    } catch (const Interrupted&) {
      shrunk_.end = Shrunk::End::out_of_time;
      if (shortest_ && shortest_->trace != shrunk_.trace) adopt(std::move(*shortest_));
    }
    return shrunk_;
  }

 private:
  [[nodiscard]] bool repeats() const { return subject_.repeats && !shrunk_.beside_stray_thread; }

  // Every candidate that hangs costs the whole limit, so they first get a fraction of it. That can
  // mistake a slow event for the hang, which the last replay then shows.
  bool shrink_hastily() {
    const Seconds limit = plan_.hang_limit;
    Worker hasty(subject_, std::min(limit, std::max(limit / 40, Seconds(0.05))));
    return confirm(reduce(hasty, shrunk_.trace));
  }

  void shrink_patiently() {
    Trace trace = shrunk_.trace;
    if (!subject_.shrink_with.empty() && replay_on(patient_, {.trace = on_stand_in(trace)})) {
      Trace quickly = reduce(patient_, trace, true);
      if (replay_on(patient_, {.trace = quickly})) trace = std::move(quickly);
    }
    trace = reduce(patient_, std::move(trace));
    if (trace == shrunk_.trace) return;
    // A system that does not repeat itself may have failed by luck, and then the longer trace
    // stays.
    const Shrunk longer = shrunk_;
    if (confirm(trace) || repeats()) return;
    shrunk_.tries = longer.tries;
    shrunk_.came_back = longer.came_back;
  }

  [[nodiscard]] Trace on_stand_in(Trace trace) const {
    for (const auto& [key, value] : subject_.shrink_with) trace.settings[key] = value;
    return trace;
  }

  // Nothing unless the trace fails in the way that is being kept.
  std::optional<Result> replay_on(Worker& worker, const Job& job,
                                  Clock::time_point deadline = Clock::time_point::max()) {
    ++shrunk_.replays;
    std::optional<Result> result = worker.run(job, deadline);
    if (interruption() != 0) throw Interrupted();
    if (!result) throw OutOfTime();
    if (names_stray_thread(result->totals.unchecked)) shrunk_.beside_stray_thread = true;
    if (!result->failure || result->failure->property != shrunk_.failure.property) return {};
    if (kind_.empty()) kind_ = result->kind;
    if (result->kind != kind_ ||
        likeliest_cause(plan_.known, subject_, result->trace, *result->failure) != nullptr) {
      return {};
    }
    return result;
  }

  Trace reduce(Worker& worker, Trace trace, bool stand_in = false) {
    // A reply was expected of the whole trace, and would fail a shorter one for the wrong reason.
    for (Event& event : trace.events) {
      take_expected_reply(event_spec(subject_, event_spec_index(subject_, event.word)), event);
    }
    if (!deadline_) {
      deadline_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(plan_.time);
    }
    std::size_t fewest_events = trace.events.size();
    const Oracle oracle = [&](const Trace& candidate) -> std::optional<std::size_t> {
      if (Clock::now() >= *deadline_) throw OutOfTime();
      if (plan_.progress) plan_.progress(fewest_events, shrunk_.replays);
      std::optional<Result> result =
          replay_on(worker, {.trace = stand_in ? on_stand_in(candidate) : candidate}, *deadline_);
      if (!result) return std::nullopt;
      const std::size_t events = result->totals.events;
      fewest_events = std::min(fewest_events, events);
      if (&worker == &patient_ && !stand_in && (!shortest_ || events <= shortest_->totals.events)) {
        shortest_ = std::move(result);
      }
      return events;
    };
    Reduction reduction(subject_, std::move(trace), oracle, plan_.fixed_settings);
    const PauseList list_pauses = [&](const Trace& start) {
      std::optional<Result> result = worker.run({.trace = start, .branching = true}, *deadline_);
      return result ? std::move(result->branches.pauses) : std::vector<Event>();
    };
    try {
      if (subject_.is_slow && reduction.size() == shrunk_.steps.size()) {
        std::vector<std::string> replies;
        replies.reserve(shrunk_.steps.size());
        for (const Step& step : shrunk_.steps) replies.push_back(step.reply);
        remove_likely_bystanders(reduction, replies, shrunk_.failure);
      }
      run_passes(reduction, list_pauses);
    } catch (const OutOfTime&) {
      shrunk_.end = Shrunk::End::out_of_time;
    }
    return reduction.trace();
  }

  // Makes the trace the answer, with its story, if it fails in a fresh process.
  bool confirm(const Trace& trace) {
    const Job job{.trace = trace, .narrating = true};
    const auto most_tries = [&] { return repeats() ? 1 : kTriesOfUnrepeatable; };
    // Each hang costs the whole limit, so once is enough.
    const bool is_dear = subject_.is_slow || shrunk_.failure.property == kNoHang;
    const auto enough = [&] { return is_dear ? 1 : most_tries(); };
    std::uint64_t tries = 0;
    std::uint64_t came_back = 0;
    patient_.retire_process();
    for (; tries < most_tries() && came_back < enough(); ++tries) {
      std::optional<Result> result = replay_on(patient_, job);
      if (result && came_back++ == 0) adopt(std::move(*result));
    }
    shrunk_.tries = tries;
    shrunk_.came_back = came_back;
    return came_back > 0;
  }

  void adopt(Result result) {
    shrunk_.trace = std::move(result.trace);
    shrunk_.failure = std::move(*result.failure);
    shrunk_.steps = std::move(result.steps);
  }

  const Subject& subject_;
  const ShrinkPlan& plan_;
  Worker patient_;
  Shrunk shrunk_;
  std::string kind_;  // of the first replay that broke the property
  std::optional<Clock::time_point> deadline_;
  std::optional<Result> shortest_;  // what an interruption leaves
};

}  // namespace

Shrunk shrink(const Subject& subject, const Trace& failing, const Failure& failure,
              const ShrinkPlan& plan) {
  return Shrinker(subject, failing, failure, plan).run();
}

}  // namespace reclaimsim
