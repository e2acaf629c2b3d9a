#include "sim/search/executor.h"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <utility>

#include "reclaimsim/disk.h"
#include "reclaimsim/recovery.h"
#include "sim/schedule/story.h"
#include "sim/schedule/threaded_run.h"
#include "sim/search/journal.h"
#include "sim/threads/host.h"
#include "sim/trace/grammar.h"
#include "sim/trace/known_bug.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {

Hash sum(Hash first, Hash second) {
  return {.high = first.high + second.high, .low = first.low + second.low};
}

void Totals::add(const Totals& other) {
  const auto add_counts = [](std::vector<std::uint64_t>& to, std::span<const std::uint64_t> from) {
    to.resize(std::max(to.size(), from.size()));
    for (std::size_t index = 0; index < from.size(); ++index) to[index] += from[index];
  };
  events += other.events;
  digest = sum(digest, other.digest);
  add_counts(words, other.words);
  add_counts(probes, other.probes);
  add_counts(cells, other.cells);
  add_unchecked(unchecked, other.unchecked);
}

void hash_event(Hasher& hasher, const Event& event) {
  hasher.add(event.word);
  hasher.add(event.arguments.size());
  for (const std::string& argument : event.arguments) hasher.add(argument);
  hasher.add(event.options.size());
  for (const auto& [key, value] : event.options) {
    hasher.add(key);
    hasher.add(value);
  }
}

Executor::Executor(const Subject& subject, const Trace& header, Observers observers,
                   const Focus* focus)
    : subject_(subject),
      observers_(observers),
      focus_(focus),
      setup_(make_setup(subject, header)),
      trace_{.subject = subject.name, .settings = header.settings, .bug = setup_.bug},
      strays_before_(threads::last_stray().count) {
  totals_.words.resize(event_spec_count(subject));
  totals_.probes.resize(subject.probes.size());
  if (focus != nullptr) totals_.cells.resize(focus->rows.size() * focus->columns.size());
  probe_indexes_.reserve(subject.probes.size());
  for (std::size_t index = 0; index < subject.probes.size(); ++index) {
    probe_indexes_.emplace(subject.probes[index], index);
  }
  if (observers_.journal != nullptr) observers_.journal->begin(trace_);
  const auto open = [&] { world_ = subject.open(setup_, *this); };
  if (has_threads(subject, setup_)) start_threads();
  try {
    threads_ ? fail_if_hung(threads_->open(open)) : open();
  } catch (const InputError&) {
    throw;  // the subject refuses this combination of settings
  } catch (...) {
    fail_with_current_exception();
  }
  if (disk() != nullptr && (observers_.file_operations || (threads_ && narrating()))) {
    disk()->take_file_operations();
  }
  tell_of_threads();
}

Executor::~Executor() {
  try {
    end_threads();
  } catch (...) {  // NOLINT(bugprone-empty-catch): whoever cares has called it before
  }
}

void Executor::start_threads() {
  if (!observers_.may_start_threads) throw NeedsFreshProcess();
  schedule::ThreadedRun::Listeners listeners{
      .on_pause_chosen = [this](Event pause) { add_chosen_pause(std::move(pause)); }};
  if (narrating()) listeners.on_turn = [this](schedule::Turn turn) { add_turn(std::move(turn)); };
  threads_ = std::make_unique<schedule::ThreadedRun>(std::move(listeners), observers_.step_limit);
}

// It goes before the event that is running, where a replay will arm it in time.
void Executor::add_chosen_pause(Event pause) {
  ++totals_.events;
  ++totals_.words[event_spec_index(subject_, pause.word)];
  if (observers_.journal != nullptr) {
    is_closing_ ? observers_.journal->add_event(pause) : observers_.journal->add_before_last(pause);
  }
  trace_.events.insert(trace_.events.end() - (is_closing_ ? 0 : 1), std::move(pause));
}

void Executor::add_turn(schedule::Turn turn) {
  constexpr std::size_t kMostTurns = 100'000;
  if (event_number() == 0 || (is_closing_ && failed()) || turns_.size() == kMostTurns) return;
  turn.event = event_number() + (is_closing_ ? 1 : 0);
  turn.file_changes = take_file_changes();
  const bool serves_request = turn.thread == threads::kMainThread && !is_closing_ &&
                              !is_thread_event(subject_, trace_.events.back()) &&
                              trace_.events.back().word != kSettle &&
                              (turns_.empty() || turns_.back().event != turn.event);
  if (!serves_request && turn.functions.empty() && turn.file_changes.empty() &&
      turn.end != schedule::Turn::End::paused) {
    return;
  }
  if (turn.thread != threads::kMainThread || turn.end == schedule::Turn::End::paused) {
    note(turn.thread + " " + turn_words(turn));
  }
  if (observers_.journal != nullptr) observers_.journal->add_turn(turn);
  turns_.push_back(std::move(turn));
}

void Executor::fail_if_hung(std::optional<Failure> hang) {
  if (!hang) return;
  hang->property = kNoHang;
  fail(std::move(*hang));
}

void Executor::end_threads() {
  if (!threads_ || std::exchange(is_closing_, true)) return;
  const bool had_failed = failed();
  if (had_failed) threads_->follow(nullptr);
  if (disk() != nullptr) closed_disk_digest_ = disk()->digest();
  World* const world = world_.release();
  bool began_to_close = false;
  const auto leave_what_hung = [&] {
    // Its threads stand still for ever, in the middle of it.
    if (!began_to_close) abandon(std::unique_ptr<World>(world));
  };
  try {
    fail_if_hung(threads_->close([&] {
      began_to_close = true;
      delete world;
    }));
  } catch (const HarnessError&) {
    leave_what_hung();
    if (had_failed) return;
    throw;
  }
  if (threads_->has_hung()) leave_what_hung();
  if (had_failed) return;
  for (const Event& pause : threads_->unreached()) {
    unchecked("schedule",
              fmt::format("`{}` never took effect: its thread did not come to that place",
                          print_event(pause)));
  }
  if (failure_) failure_->message += ", as the world closed";
  tell_of_threads();
  if (observers_.digests != nullptr) observers_.digests->push_back(digest());
}

// On the thread that is about to apply the event, so that a debugger can step into it.
void Executor::trap_if_asked() const {
  if (observers_.stop_at == event_number()) std::raise(SIGTRAP);
}

std::string Executor::apply_to_world(const Event& event) {
  std::string reply;
  if (event.word == kSettle) {
    const auto settle = [&] {
      trap_if_asked();
      world_->settle();
    };
    threads_ ? fail_if_hung(threads_->settle(settle)) : settle();
    if (!failed()) reply = "settled";
  } else if (!threads_) {
    trap_if_asked();
    reply = is_thread_event(subject_, event) ? "no threads" : world_->apply(event);
  } else {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a chosen pause moves `event`
    const Event steady = event;
    if (is_thread_event(subject_, event)) {
      trap_if_asked();
      fail_if_hung(threads_->apply(steady, reply));
    } else {
      fail_if_hung(threads_->run([&] {
        trap_if_asked();
        reply = world_->apply(steady);
      }));
    }
  }
  return reply;
}

std::string Executor::apply(Event event) {
  if (failed()) return {};
  std::size_t word = 0;
  std::optional<std::string> expected_reply;
  try {
    word = event_spec_index(subject_, event.word);
    check_event(event_spec(subject_, word), event);
    expected_reply = take_expected_reply(event_spec(subject_, word), event);
    check_possible(subject_, event);
  } catch (const InputError& error) {
    throw InputError(cited(print_event(event)) + ": " + error.what());
  }
  ++totals_.events;
  ++totals_.words[word];
  notes_.clear();
  // A pause counts by what the threads then do, since builds may name its place differently.
  const bool pauses = is_pause(subject_, event);
  if (!pauses) hash_event(hasher_, event);
  // The trace keeps `reply=`. The world and the digest do not see it.
  std::optional<Event> bare;
  if (expected_reply) {
    bare = event;
    event.options.emplace(kReply, *expected_reply);
  }
  if (observers_.journal != nullptr) observers_.journal->add_event(event);
  trace_.events.push_back(std::move(event));
  const auto applied = [&]() -> const Event& { return bare ? *bare : trace_.events.back(); };

  std::string reply;
  try {
    reply = apply_to_world(applied());
  } catch (const InputError& error) {
    throw RefusedEvent(cited(print_event(applied())) + ": " + error.what(), event_number());
  } catch (...) {
    fail_with_current_exception();
  }
  if (undeclared_probe_) {
    throw std::logic_error(
        unknown_word(subject_.name + " probe", *undeclared_probe_, subject_.probes));
  }
  if (expected_reply && reply != *expected_reply) {
    fail({.property = std::string(kExpect),
          .message = fmt::format("event {} (`{}`) replied {}, not {}", event_number(),
                                 print_event(applied()), quote_value(reply),
                                 quote_value(*expected_reply))});
  }
  if (pauses) return reply;
  if (disk() != nullptr) tell_of_disk(applied());
  tell_of_threads();
  hasher_.add(reply);
  if (observers_.journal != nullptr && narrating()) observers_.journal->add_reply(reply);
  if (observers_.digests != nullptr) observers_.digests->push_back(digest());
  return reply;
}

std::vector<std::string> Executor::take_file_changes() {
  if (disk() == nullptr) return {};
  std::vector<std::string> changes = disk()->take_file_operations();
  if (observers_.file_operations) {
    for (const std::string& change : changes) note(std::string(kFileOperationNote) + change);
  }
  return changes;
}

// `after=5` says little, so every story ends with what such faults really struck.
void Executor::tell_of_disk(const Event& event) {
  if (observers_.file_operations) take_file_changes();
  while (narrating() && strikes_.size() < disk()->strikes().size()) {
    const std::string& strike = disk()->strikes()[strikes_.size()];
    note(strike);
    strikes_.push_back(
        fmt::format("In event {} (`{}`), {}", event_number(), print_event(event), strike));
  }
  if (!failure_) return;
  constexpr std::size_t kToldStrikes = 4;
  std::vector<std::string>& story = failure_->story;
  for (std::size_t index = strikes_.size() - std::min(strikes_.size(), kToldStrikes);
       index < strikes_.size(); ++index) {
    const auto tells_it = [&](const std::string& line) {
      return line.find(disk()->strikes()[index]) != std::string::npos;
    };
    if (std::ranges::none_of(story, tells_it)) story.push_back(strikes_[index]);
  }
}

void Executor::tell_of_threads() {
  if (failure_ && narrating()) {
    // A backtrace stays last, since findings read the story from its heading on.
    const std::vector<std::string> lines = tell_of_turns(turns_, trace_);
    std::vector<std::string>& story = failure_->story;
    story.insert(std::ranges::find(story, kBacktraceHeading), lines.begin(), lines.end());
  }
  const std::string stray = stray_thread();
  if (stray.empty()) return;
  unchecked(std::string(kThreadSchedules),
            stray + (threads_ ? ", outside the scheduler" : ", and Subject::threads is off") +
                ": its races are not searched, and a run may not repeat itself");
  if (failure_) failure_->story.push_back("This may not repeat itself: " + stray);
}

std::string Executor::stray_thread() const {
  if (threads::last_stray().count > strays_before_) return describe(threads::last_stray());
  return disk() == nullptr ? "" : disk()->stray_thread();
}

const World& Executor::world() const {
  if (!world_) throw std::logic_error("the world did not open");
  return *world_;
}

Hash Executor::digest() const {
  Hasher hasher = hasher_;
  const auto add = [&](const Hash& part) {
    hasher.add(part.high);
    hasher.add(part.low);
  };
  if (disk() != nullptr) add(disk()->digest());
  if (closed_disk_digest_) add(*closed_disk_digest_);
  if (threads_) add(threads_->digest());
  if (failure_) hasher.add(failure_->property);
  return hasher.finish();
}

Totals Executor::totals() const {
  Totals totals = totals_;
  totals.digest = digest();
  return totals;
}

Outcome Executor::outcome() const {
  Outcome outcome{.trace = trace_, .failure = failure_, .digest = digest()};
  for (std::size_t index = 0; index < subject_.probes.size(); ++index) {
    outcome.probes[subject_.probes[index]] += totals_.probes[index];
  }
  return outcome;
}

void Executor::fail(Failure failure) {
  if (failure_) return;
  // The code under test may not survive the rest of this event, or being closed.
  if (observers_.journal != nullptr) observers_.journal->add_failure(failure);
  failure_ = std::move(failure);
}

void Executor::fail_with_current_exception() {
  std::string what = "of an unknown type";
  try {
    throw;
  } catch (const HarnessError&) {
    throw;
  } catch (const SystemFailure& error) {
    return fail(error.failure());
  } catch (const std::exception& error) {
    what = error.what();
  } catch (...) {  // NOLINT(bugprone-empty-catch): `what` already says it
  }
  fail({.property = std::string(kNoAbort), .message = "uncaught exception: " + what});
}

// Throwing here would unwind the code under test, so apply() does it afterwards.
void Executor::probe(std::string_view name) {
  const auto found = probe_indexes_.find(name);
  if (found == probe_indexes_.end()) {
    undeclared_probe_ = name;
  } else {
    ++totals_.probes[found->second];
  }
}

void Executor::tally(std::string_view row, std::string_view column) {
  if (focus_ == nullptr) return;
  const auto index_in = [](const std::vector<std::string>& labels, std::string_view label) {
    return static_cast<std::size_t>(std::find(labels.begin(), labels.end(), label) -
                                    labels.begin());
  };
  const std::size_t down = index_in(focus_->rows, row);
  const std::size_t across = index_in(focus_->columns, column);
  if (down == focus_->rows.size() || across == focus_->columns.size()) return;
  ++totals_.cells[down * focus_->columns.size() + across];
}

void Executor::note(std::string line) {
  if (!narrating()) return;
  if (observers_.journal != nullptr) observers_.journal->add_note(line);
  notes_.push_back(std::move(line));
}

}  // namespace reclaimsim
