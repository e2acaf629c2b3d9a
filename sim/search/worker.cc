#include "sim/search/worker.h"

#include <fmt/core.h>
#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <utility>

#include "sim/schedule/story.h"
#include "sim/schedule/threaded_run.h"
#include "sim/search/death.h"
#include "sim/search/interrupt.h"
#include "sim/search/waiting.h"
#include "sim/search/wire.h"
#include "sim/trace/grammar.h"
#include "sim/trace/text.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim {
namespace {

std::optional<Seconds> own_hang_limit;

void blame_unsimulated_calls(Result& result) {
  const auto& unchecked = result.totals.unchecked;
  const auto refused = std::ranges::find(unchecked, kUnsimulatedCalls, &Unchecked::property);
  if (!result.failure || refused == unchecked.end()) return;
  result.harness_error = fmt::format("{}. That may be why {} failed: {}", refused->reason,
                                     result.failure->property, result.failure->message);
  result.failure.reset();
}

// The thread may be spinning for one that the harness keeps from running.
void blame_missing_switch(Result& result) {
  result.harness_error = fmt::format(
      "{}, while other threads were waiting for their turn. If it spins on an atomic, which is no "
      "place to switch, put std::this_thread::yield() in its loop",
      result.failure->message);
  for (const std::string& line : result.failure->story) result.harness_error += "\n  " + line;
  result.failure.reset();
}

void tell_of_turns_before_death(Result& result) {
  std::vector<schedule::Turn> turns;
  for (const Step& step : result.steps)
    turns.insert(turns.end(), step.turns.begin(), step.turns.end());
  const std::vector<std::string> lines = schedule::tell_of_turns(turns, result.trace);
  // A backtrace stays last, since findings read the story from its heading on.
  result.failure->story.insert(result.failure->story.begin(), lines.begin(), lines.end());
}

}  // namespace

std::optional<Seconds> hang_limit_of_this_worker() { return own_hang_limit; }

Worker::Worker(const Subject& subject, Seconds hang_limit, Generation generation)
    : subject_(subject),
      hang_limit_(hang_limit),
      generation_(std::move(generation)),
      expects_threads_(subject.threads) {
  if (expects_threads_) schedule::prepare_for_threaded_runs();
}

void Worker::start(const Job& job) {
  narrating_ = job.narrating;
  request_.clear();
  wire::write(request_, job);
  send_request();
}

void Worker::send_request() {
  // A new process now and then keeps memory flat even if the code under test leaks.
  // A run with threads depends on what its process has run before: on pools, counters and caches.
  constexpr std::uint64_t kJobsPerProcess = 4096;
  if (!process_ || busy() || expects_threads_ || jobs_served_ == kJobsPerProcess) {
    process_.reset();
    process_ = std::make_unique<Process>([this, first = true](std::string_view request) mutable {
      if (std::exchange(first, false)) {
        own_hang_limit = hang_limit_;
        journal_.take_heartbeats();
        backtrace_.record_on_fatal_signals();
      }
      std::string reply;
      const auto asked = wire::read<Job>(request);
      const bool is_fresh = std::exchange(expects_threads_, false);
      wire::write(reply, perform(subject_, generation_, asked, journal_, hang_limit_, is_fresh));
      return reply;
    });
    jobs_served_ = 0;
  }
  ++jobs_served_;
  readable_ = false;
  journal_.clear();
  watchdog_.emplace(process_->id(), hang_limit_);
  if (patience_) watchdog_->give_up_after(*patience_);
  process_->send(request_);
}

void Worker::wait(std::span<Worker* const> workers) {
  std::vector<pollfd> sockets;
  Seconds period(1);
  for (const Worker* worker : workers) {
    sockets.push_back({worker->busy() ? worker->process_->descriptor() : -1, POLLIN, 0});
    if (worker->busy()) period = std::min(period, worker->watchdog_->period());
  }
  WhileWaiting::call();
  poll(sockets.data(), sockets.size(), static_cast<int>(period.count() * 1000) + 1);
  for (std::size_t index = 0; index < workers.size(); ++index) {
    workers[index]->readable_ = sockets[index].revents != 0;
  }
}

std::optional<Result> Worker::collect() {
  if (!busy()) return std::nullopt;
  if (!readable_) {
    std::optional<std::string> hang = watchdog_->check(journal_.beats());
    if (!hang) return std::nullopt;
    has_lost_patience_ = has_lost_patience_ || watchdog_->gave_up();
    process_->abort();
    process_->end();
    return result_of_death(kNoHang, std::move(*hang));
  }
  const std::optional<std::string> reply = process_->receive();
  if (!reply) {
    const std::string ending = process_->end();
    const int signal = backtrace_.signal();
    return result_of_death(
        kNoAbort, "the process " + (signal == 0 ? ending : ending_words(W_EXITCODE(0, signal))));
  }
  watchdog_.reset();
  std::string_view bytes = *reply;
  auto result = wire::read<Result>(bytes);
  if (result.needs_fresh_process) {
    schedule::prepare_for_threaded_runs();
    expects_threads_ = true;
    send_request();
    return std::nullopt;
  }
  // An error leaves it open whether threads have run.
  if (result.input_error.empty() && result.harness_error.empty()) {
    expects_threads_ = result.has_threads;
  }
  schedule::learn_addresses(std::exchange(result.code_addresses, {}));
  complete(result);
  // An exception may have left the process's global state in pieces.
  if (result.failure && result.failure->property == kNoAbort) process_.reset();
  return result;
}

void Worker::complete(Result& result) const {
  if (narrating_ || result.failure || !result.harness_error.empty() || !result.divergence.empty()) {
    JournalEntries entries = journal_.read();
    result.trace = std::move(entries.trace);
    result.steps = std::move(entries.steps);
  }
  blame_unsimulated_calls(result);
  if (result.failure) result.kind = failure_kind(*result.failure);
}

Result Worker::run_in_this_process(const Job& job) {
  // A command catches these to stop its workers, which would leave no way to end a hang here.
  const auto on_interrupt = std::signal(SIGINT, SIG_DFL);
  const auto on_terminate = std::signal(SIGTERM, SIG_DFL);
  narrating_ = job.narrating;
  journal_.clear();
  Result result =
      perform(subject_, generation_, job, journal_, hang_limit_, may_have_threads(subject_));
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_terminate);
  complete(result);
  return result;
}

std::optional<Result> Worker::run(const Job& job, Clock::time_point deadline) {
  start(job);
  Worker* const self = this;
  while (interruption() == 0 && Clock::now() < deadline) {
    wait({&self, 1});
    if (std::optional<Result> result = collect()) return result;
  }
  return std::nullopt;
}

// Replies and disk operations went with the process, so the digest covers the events alone.
Result Worker::result_of_death(std::string_view property, std::string message) {
  Result result{.died = true};
  const std::vector<Frame> frames = backtrace_.frames();
  result.failure = death_failure(property, std::move(message), process_->last_output(), frames);
  result.kind = failure_kind(*result.failure, frames);
  process_.reset();
  watchdog_.reset();

  JournalEntries entries = journal_.read();
  result.trace = std::move(entries.trace);
  result.steps = std::move(entries.steps);
  add_unchecked(result.totals.unchecked, entries.unchecked);
  if (property == kNoHang && backtrace_.held_up_other_threads() && !entries.failure) {
    blame_missing_switch(result);
  } else if (std::optional<Failure>& first = entries.failure) {
    first->story.push_back("After that, " + result.failure->message);
    result.kind = failure_kind(*first);
    result.failure = std::move(first);
  }
  if (result.failure) tell_of_turns_before_death(result);
  if (result.failure && result.trace.subject.empty()) {
    result.failure->message += ", before the world was opened";
    result.harness_error = result.failure->message;
    result.failure.reset();
  }
  blame_unsimulated_calls(result);
  Hasher hasher;
  result.totals.words.resize(event_spec_count(subject_));
  for (const Event& event : result.trace.events) {
    if (!is_pause(subject_, event)) hash_event(hasher, event);
    ++result.totals.words[event_spec_index(subject_, event.word)];
  }
  hasher.add(result.failure ? result.failure->property : property);
  result.totals.digest = hasher.finish();
  result.totals.events = result.trace.events.size();
  return result;
}

void check_installation(const Subject& subject, const Result& failed, Seconds hang_limit) {
  if (!failed.failure || !failed.trace.events.empty()) return;
  const std::optional<Result> plain =
      Worker(subject, hang_limit).run({.trace = {.subject = subject.name}});
  if (!plain || !plain->failure) return;
  std::string cause = fmt::format(
      "the subject {} does not open even with its default settings, so the fault lies with this "
      "build or installation: {}",
      subject.name, printable(plain->failure->message));
  for (const std::string& line : plain->failure->story) cause += "\n  " + printable(line);
  throw HarnessError(cause);
}

}  // namespace reclaimsim
