// The ways to feed an executor: by hand, from a trace, or from a generator.
#include <stdexcept>

#include "reclaimsim/run.h"
#include "sim/schedule/pacing.h"
#include "sim/schedule/threaded_run.h"
#include "sim/search/avoidance.h"
#include "sim/search/executor.h"
#include "sim/search/usage.h"
#include "sim/trace/grammar.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

// For a subject with no generator of its own. Each run gives every word its own weight, and leaves
// some out: a mix that lacks one kind of event reaches states that the full mix never does.
Generator pick_among_enabled(const Subject& subject, const World& world, Choices& swarm) {
  std::vector<std::uint32_t> word_weights(event_spec_count(subject));
  for (std::uint32_t& weight : word_weights) weight = swarm.one_of({4U, 1U, 4U, 16U, 0U});
  return [&subject, &world, word_weights](Choices& choices) {
    std::vector<Event> events = world.enabled();
    if (events.empty()) return Event{.word = std::string(kSettle)};
    std::vector<std::vector<Event*>> by_word(word_weights.size());
    std::vector<std::uint32_t> weights(word_weights.size());
    bool any = false;
    for (Event& event : events) {
      const std::size_t word = event_spec_index(subject, event.word);
      by_word[word].push_back(&event);
      weights[word] = word_weights[word];
      any = any || weights[word] != 0;
    }
    if (!any) return choices.pick(events);
    const std::size_t word = choices.weighted(weights);
    return std::move(*choices.pick(by_word[word]));
  };
}

Generator with_pacing(Generator own, const schedule::ThreadedRun& threads, Choices& swarm) {
  return [own = std::move(own), &threads, pacing = schedule::Pacing(swarm)](Choices& choices) {
    std::optional<Event> paced = pacing.draw(threads.scheduler(), choices);
    return paced ? std::move(*paced) : own(choices);
  };
}

Outcome final_outcome(const std::unique_ptr<Executor>& executor) {
  executor->end_threads();
  return executor->outcome();
}

}  // namespace

std::unique_ptr<Executor> execute_generated(const Subject& subject, Choices& choices,
                                            const GenerateOptions& options, Observers observers,
                                            Avoidance* avoidance, const Usage* usage) {
  const Focus* focus = options.focus.empty() ? nullptr : &find_focus(subject, options.focus);
  const std::string_view focus_name = focus == nullptr ? std::string_view() : focus->name;
  Trace header{.subject = subject.name, .bug = options.bug};
  for (const auto& [key, value] : options.settings) {
    read_setting(subject, key, value, header.settings);
  }
  Values fixed = header.settings;
  if (subject.draw_settings) header.settings.merge(subject.draw_settings(focus_name, choices));
  if (usage != nullptr && !usage->configuration.variants.empty()) {
    fixed = choices.pick(usage->configuration.variants);
    usage->impose(subject, fixed, {Configuration::Basis::scaled}, header.settings);
  }
  const auto may_draw = [&](const Event& event) {
    return usage == nullptr || usage->may_draw(event);
  };
  if (avoidance != nullptr) avoidance->begin(subject, fixed, header);

  auto executor = std::make_unique<Executor>(subject, header, observers, focus);
  if (executor->failed()) return executor;
  bool settles = true;
  try {
    Generator next = executor->world().generator(focus_name, choices);
    if (!next) next = pick_among_enabled(subject, executor->world(), choices);
    if (schedule::ThreadedRun* threads = executor->threads()) {
      if (may_draw({std::string(kPauseThread)})) {
        threads->follow(subject.races_inside_rocksdb
                            ? schedule::draw_strategy_inside_rocksdb(choices)
                            : schedule::draw_strategy(choices));
      }
      next = with_pacing(std::move(next), *threads, choices);
      // Some worlds must close while their threads are in the middle of something.
      settles = !choices.one_in(8);
    }
    const std::uint64_t events = options.events.value_or(subject.events_per_seed);
    for (std::uint64_t count = settles ? 1 : 0; count < events && !executor->failed(); ++count) {
      constexpr int kMostDraws = 50;  // a seed's mix may hold nothing else
      Event event = next(choices);
      for (int draws = 1; draws < kMostDraws && !may_draw(event); ++draws) event = next(choices);
      if (!may_draw(event)) continue;
      if (avoidance == nullptr || !avoidance->skips(event)) executor->apply(std::move(event));
    }
  } catch (const InputError& error) {
    throw std::logic_error(std::string("a generated event does not fit the grammar: ") +
                           error.what());
  }
  if (settles) executor->apply({.word = std::string(kSettle)});
  return executor;
}

std::unique_ptr<Executor> execute_trace(const Subject& subject, const Trace& trace,
                                        Observers observers) {
  auto executor = std::make_unique<Executor>(subject, trace, observers);
  for (const Event& event : trace.events) {
    if (executor->failed()) break;
    executor->apply(event);
  }
  return executor;
}

std::unique_ptr<Executor> execute_and_branch(const Subject& subject, const Trace& trace,
                                             Observers observers, Branches& branches) {
  auto executor = std::make_unique<Executor>(subject, trace, observers);
  if (executor->threads() == nullptr) return executor;
  for (const Event& event : trace.events) {
    if (&event == &trace.events.back()) {
      executor->threads()->follow(schedule::list_pauses(branches.pauses));
    }
    executor->apply(event);
  }
  executor->threads()->follow(nullptr);
  if (executor->failed()) return executor;
  branches.events = executor->world().enabled();
  for (Event& event : executor->threads()->ways_on()) branches.events.push_back(std::move(event));
  executor->apply({.word = std::string(kSettle)});
  return executor;
}

Outcome generate(const Subject& subject, Choices& choices, const GenerateOptions& options) {
  return final_outcome(execute_generated(subject, choices, options, {}));
}

Outcome replay(const Subject& subject, const Trace& trace) {
  return final_outcome(execute_trace(subject, trace, {}));
}

struct Execution::State : Executor {
  using Executor::Executor;
};

Execution::Execution(const Subject& subject, const Trace& header, bool narrating)
    : state_(std::make_unique<State>(subject, header, Observers{.narrating = narrating})) {}

Execution::~Execution() = default;

std::string Execution::apply(const Event& event) { return state_->apply(event); }
const std::optional<Failure>& Execution::failure() const { return state_->failure(); }
const std::vector<std::string>& Execution::notes() const { return state_->notes(); }
const World& Execution::world() const { return state_->world(); }
Outcome Execution::outcome() const { return state_->outcome(); }

}  // namespace reclaimsim
