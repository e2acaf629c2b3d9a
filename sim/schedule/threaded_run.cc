#include "sim/schedule/threaded_run.h"

#include <fmt/core.h>
#include <rocksdb/env.h>

#include <algorithm>
#include <utility>

#include "reclaimsim/disk.h"
#include "sim/disk/mount.h"
#include "sim/schedule/hang.h"
#include "sim/schedule/pacing.h"
#include "sim/threads/spins.h"
#include "sim/threads/switching.h"
#include "sim/trace/thread_events.h"

namespace reclaimsim::schedule {
namespace {

using threads::Time;

std::string length_words(Time length) {
  using namespace std::chrono_literals;
  const double seconds = std::chrono::duration<double>(length).count();
  if (length >= 100s) return fmt::format("{:.0f} s", seconds);
  return length < 100ms ? fmt::format("{:.3g} ms", seconds * 1000)
                        : fmt::format("{:.3g} s", seconds);
}

Turn::End ending_of(const threads::Thread& thread) {
  if (thread.paused) return Turn::End::paused;
  if (!thread.is_waiting() || thread.wait.what == threads::Wait::For::idleness) {
    return Turn::End::finished;
  }
  if (thread.wait.what == threads::Wait::For::time) return Turn::End::slept;
  return thread.has_timer() ? Turn::End::waited_with_timer : Turn::End::waited;
}

// They belong to the process. Left asleep, they would be lost to real databases, and give the next
// world another start than this one had.
void end_rocksdb_pools() {
  for (const auto pool : {rocksdb::Env::BOTTOM, rocksdb::Env::LOW, rocksdb::Env::HIGH}) {
    rocksdb::Env::Default()->SetBackgroundThreads(0, pool);
  }
}

}  // namespace

void prepare_for_threaded_runs() {
  Disk::check_hooks();
  note_outside_threads();
  where_this_thread_is(1);  // reads the program's symbols
  take_new_addresses();
}

ThreadedRun::ThreadedRun(Listeners listeners, std::uint64_t step_limit)
    : listeners_(std::move(listeners)),
      pauses_(listeners_.on_pause_chosen),
      mounts_before_(disk::mounts_made()) {
  Disk::check_hooks();  // its trial database must not be one of the world's
  scheduler_.on_silence = threads::look_for_spin;
  scheduler_.start_main(step_limit);
}

// A world that has hung is never closed, and so never gives up its mounts.
ThreadedRun::~ThreadedRun() {
  if (has_hung_) disk::unmount_since(mounts_before_);
}

std::optional<Failure> ThreadedRun::on_main(const Work& work, bool may_pause) {
  if (has_hung_) return std::nullopt;
  may_pause_ = may_pause;
  pauses_.begin_event();
  calls_.clear();
  paused_last_of_all_.clear();
  const threads::Hang hang = scheduler_.run(work);
  if (hang == threads::Hang::none) return std::nullopt;
  has_hung_ = true;
  return hang_failure(scheduler_, hang);
}

void ThreadedRun::await_idleness() {
  threads::Scheduler::block(*scheduler_.main(), {.what = threads::Wait::For::idleness});
}

void ThreadedRun::drop_armed_pauses() {
  for (Event& pause : pauses_.disarm()) unreached_.push_back(std::move(pause));
}

std::optional<Failure> ThreadedRun::open(const Work& work) { return on_main(work, false); }

std::optional<Failure> ThreadedRun::run(const Work& work) {
  return on_main(
      [&] {
        work();
        await_idleness();
      },
      true);
}

std::optional<Failure> ThreadedRun::settle(const Work& work) {
  drop_armed_pauses();
  for (const auto& thread : scheduler_.threads()) scheduler_.resume(*thread);
  return on_main(
      [&] {
        await_idleness();
        work();
        await_idleness();
      },
      false);
}

std::optional<Failure> ThreadedRun::close(const Work& work) {
  std::optional<Failure> hang = on_main(work, true);
  drop_armed_pauses();
  if (has_hung_) return hang;
  listeners_.on_turn = {};
  // The subject's threads that are left might use the world that has gone.
  for (const auto& thread : scheduler_.threads()) {
    thread->paused = !thread->of_rocksdb && thread.get() != scheduler_.main();
  }
  return on_main(
      [&] {
        end_rocksdb_pools();
        await_idleness();
      },
      false);
}

std::optional<Failure> ThreadedRun::apply(const Event& event, std::string& reply) {
  if (event.word == kPauseThread) {
    pauses_.arm(event);
    return std::nullopt;
  }
  if (event.word == kPassTime) return run([&] { reply = pass_time(event); });
  threads::Thread* const thread = scheduler_.find(event.argument(0));
  reply = thread != nullptr && thread->paused ? "resumed" : "not paused";
  if (thread != nullptr) scheduler_.resume(*thread);
  return run([] {});
}

std::vector<Event> ThreadedRun::ways_on() const {
  std::vector<Event> events = pacing_events(scheduler_);
  std::erase(events, Event{std::string(kResumeThread), {paused_last_of_all_}});
  return events;
}

std::string ThreadedRun::pass_time(const Event& event) {
  await_idleness();
  const Time start = scheduler_.now();
  Time end = threads::kNever;
  if (event.options.contains("ms")) end = start + std::chrono::milliseconds(event.number("ms", 0));
  const std::string_view sleeper = event.option("until");
  for (const auto& thread : scheduler_.threads()) {
    const bool is_meant = event.options.contains("until")
                              ? thread->name == sleeper
                              : !event.options.contains("ms") && !thread->of_rocksdb;
    if (is_meant && thread->has_timer()) end = std::min(end, thread->wait.deadline);
  }
  if (end == threads::kNever) return "no such timer";
  is_passing_time_ = true;
  scheduler_.pass_time(end);
  is_passing_time_ = false;
  return length_words(std::max(end - start, Time(0))) + " passed";
}

std::optional<threads::Pause> ThreadedRun::reached(const threads::Thread& thread,
                                                   const threads::Point& point) {
  paused_last_of_all_.clear();
  if (!listeners_.on_turn && !(may_pause_ && pauses_.concerns(thread))) return std::nullopt;
  const Place place = place_of(thread, point, pauses_.concerns_rocksdb(thread));
  if (!thread.of_rocksdb) {
    CallWatcher& calls = calls_[thread.serial];
    if (place.of == Function::Of::subject) {
      calls.forget();
    } else if (const std::optional<Place> call = calls.new_call()) {
      if (const std::optional<threads::Pause> pause = come_to(thread, *call)) return pause;
    }
  }
  return come_to(thread, place);
}

std::optional<threads::Pause> ThreadedRun::come_to(const threads::Thread& thread,
                                                   const Place& place) {
  const std::optional<threads::Pause> pause =
      may_pause_ ? pauses_.at(scheduler_, thread, place) : std::nullopt;
  const threads::Thread& main = *scheduler_.main();
  const bool is_main_done =
      main.wait.what == threads::Wait::For::idleness || (is_passing_time_ && !main.is_waiting());
  if (pause && is_main_done) paused_last_of_all_ = thread.name;
  if (!listeners_.on_turn) return pause;
  constexpr std::size_t kMostFunctions = 16;
  std::vector<std::string>& functions = turn_.functions;
  if (place.of == Function::Of::subject && place.function != "start" &&
      functions.size() < kMostFunctions && std::ranges::count(functions, place.function) == 0) {
    functions.emplace_back(place.function);
  }
  if (pause) turn_.where = place.words();
  return pause;
}

void ThreadedRun::turn_ends(const threads::Thread& thread) {
  digest_.add(thread.name);
  digest_.add(scheduler_.all_steps());
  if (!listeners_.on_turn) return;
  Turn turn = std::exchange(turn_, {});
  turn.thread = thread.name;
  turn.end = ending_of(thread);
  if (turn.end != Turn::End::paused) {
    turn.where = turn.end == Turn::End::finished ? "" : where_this_thread_is(1);
  }
  listeners_.on_turn(std::move(turn));
}

}  // namespace reclaimsim::schedule
