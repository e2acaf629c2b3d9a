#include "sim/search/executor.h"

#include <fmt/core.h>

#include <algorithm>

#include "reclaimsim/disk.h"
#include "sim/search/journal.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"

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
      trace_{.subject = subject.name, .settings = header.settings, .bug = setup_.bug} {
  totals_.words.resize(event_spec_count(subject));
  totals_.probes.resize(subject.probes.size());
  if (focus != nullptr) totals_.cells.resize(focus->rows.size() * focus->columns.size());
  probe_indexes_.reserve(subject.probes.size());
  for (std::size_t index = 0; index < subject.probes.size(); ++index) {
    probe_indexes_.emplace(subject.probes[index], index);
  }
  if (observers_.journal != nullptr) observers_.journal->begin(trace_);
  try {
    world_ = subject.open(setup_, *this);
  } catch (const InputError&) {
    throw;  // the subject refuses this combination of settings
  } catch (...) {
    fail_with_current_exception();
  }
  if (observers_.file_operations && disk() != nullptr) disk()->take_file_operations();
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
  hash_event(hasher_, event);
  // The trace keeps `reply=`. The world and the digest do not see it.
  std::optional<Event> bare;
  if (expected_reply) {
    bare = event;
    event.options.emplace(kReply, *expected_reply);
  }
  if (observers_.journal != nullptr) observers_.journal->add_event(event);
  trace_.events.push_back(std::move(event));
  const Event& applied = bare ? *bare : trace_.events.back();

  std::string reply;
  try {
    if (applied.word == kSettle) {
      world_->settle();
      if (!failed()) reply = "settled";
    } else {
      reply = world_->apply(applied);
    }
  } catch (const InputError& error) {
    throw RefusedEvent(cited(print_event(applied)) + ": " + error.what(), event_number());
  } catch (...) {
    fail_with_current_exception();
  }
  if (undeclared_probe_) {
    throw std::logic_error(
        unknown_word(subject_.name + " probe", *undeclared_probe_, subject_.probes));
  }
  if (expected_reply && reply != *expected_reply) {
    fail({.property = std::string(kExpect),
          .message =
              fmt::format("event {} (`{}`) replied {}, not {}", event_number(),
                          print_event(applied), quote_value(reply), quote_value(*expected_reply))});
  }
  if (disk() != nullptr) tell_of_disk(applied);
  hasher_.add(reply);
  if (observers_.journal != nullptr && narrating()) observers_.journal->add_reply(reply);
  if (observers_.digests != nullptr) observers_.digests->push_back(digest());
  return reply;
}

// `after=5` says little, so every story ends with what such faults really struck.
void Executor::tell_of_disk(const Event& event) {
  if (observers_.file_operations) {
    for (const std::string& operation : disk()->take_file_operations()) note("disk: " + operation);
  }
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
  if (!stray_thread().empty()) story.push_back("This may not repeat itself: " + stray_thread());
}

std::string Executor::stray_thread() const {
  return disk() == nullptr ? "" : disk()->stray_thread();
}

const World& Executor::world() const {
  if (!world_) throw std::logic_error("the world did not open");
  return *world_;
}

Hash Executor::digest() const {
  Hasher hasher = hasher_;
  if (disk() != nullptr) {
    const Hash operations = disk()->digest();
    hasher.add(operations.high);
    hasher.add(operations.low);
  }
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
