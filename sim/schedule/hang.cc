#include "sim/schedule/hang.h"

#include <fmt/core.h>

#include <algorithm>

#include "reclaimsim/trace.h"
#include "sim/schedule/place.h"
#include "sim/trace/known_bug.h"
#include "sim/trace/text.h"

namespace reclaimsim::schedule {
namespace {

using threads::Hang;
using threads::Scheduler;
using Awaited = threads::Wait::For;

bool parent_has_outside_threads = false;

std::string doing_words(const Scheduler& scheduler, const threads::Thread& thread) {
  const threads::Thread* other = scheduler.awaited_by(thread);
  switch (thread.wait.what) {
    case Awaited::lock:
      if (other == &thread) return "waits for a lock that it holds itself";
      if (other == nullptr) return "waits for a lock";
      return fmt::format("waits for a lock that {} {}", other->name,
                         other->is_alive() ? "holds" : "held when it ended");
    case Awaited::thread:
      return fmt::format("waits for {} to end", other->name);
    case Awaited::condition:
      return "waits for a condition variable";
    case Awaited::semaphore:
      return "waits for a semaphore";
    case Awaited::barrier:
      return "waits at a barrier";
    case Awaited::futex:
      return "waits for a future, a semaphore, a latch or an atomic";
    case Awaited::time:
      return "sleeps";
    case Awaited::progress:
      return "spins";
    case Awaited::idleness:
      return "waits for the other threads";
    case Awaited::nothing:
      break;
  }
  return thread.paused ? "is paused" : "keeps running";
}

std::string state_words(Scheduler& scheduler, threads::Thread& thread, std::size_t functions) {
  std::string where;
  scheduler.visit(thread, [&] { where = where_this_thread_is(functions); });
  return fmt::format("{} {}{}{}", thread.name, doing_words(scheduler, thread),
                     where.empty() ? "" : ", in ", where);
}

// Those in the circle, or else main and those whom it waits for.
std::vector<threads::Thread*> culprits(const Scheduler& scheduler, Hang hang) {
  std::vector<threads::Thread*> from_main;
  for (const auto& first : scheduler.threads()) {
    std::vector<threads::Thread*> chain;
    threads::Thread* link = first.get();
    for (; link != nullptr && link->is_alive() && std::ranges::count(chain, link) == 0;
         link = scheduler.awaited_by(*link)) {
      chain.push_back(link);
    }
    if (hang == Hang::circle && !chain.empty() && link == chain[0]) return chain;
    if (first.get() == scheduler.main()) from_main = chain;
  }
  return from_main;
}

// Nobody knows whom a condition variable waits for, but a call into RocksDB should have returned.
// Returns the frames of the first such call.
std::vector<std::string> add_callers_of_rocksdb(Scheduler& scheduler,
                                                std::vector<threads::Thread*>& shown) {
  std::vector<std::string> frames;
  for (const auto& thread : scheduler.threads()) {
    if (!thread->is_alive() || thread->of_rocksdb) continue;
    bool is_inside = false;
    scheduler.visit(*thread, [&] {
      is_inside = is_in_rocksdb();
      if (is_inside && frames.empty()) frames = functions_on_this_stack();
    });
    if (is_inside && std::ranges::count(shown, thread.get()) == 0) shown.push_back(thread.get());
  }
  return frames;
}

void refuse_if_not_simulated(Scheduler& scheduler, Hang hang) {
  if (hang == Hang::circle) return;
  for (const auto& thread : scheduler.threads()) {
    if (!thread->is_alive() || !thread->stuck_in_system_call) continue;
    std::string where;
    scheduler.visit(*thread, [&] { where = where_this_thread_is(2); });
    throw HarnessError(fmt::format(
        "no thread gets any further, but {} waits in a system call that is not simulated, in {}",
        thread->name, where));
  }
  if (parent_has_outside_threads || Scheduler::has_outside_threads()) {
    throw HarnessError(
        "no thread of the world gets any further, but this process has threads that were started "
        "outside it, and one of those may be awaited. Start every thread inside the world");
  }
}

}  // namespace

void note_outside_threads() { parent_has_outside_threads = Scheduler::has_outside_threads(); }

Failure hang_failure(Scheduler& scheduler, Hang hang) {
  refuse_if_not_simulated(scheduler, hang);
  std::vector<threads::Thread*> shown = culprits(scheduler, hang);
  const std::vector<std::string> frames = add_callers_of_rocksdb(scheduler, shown);
  std::vector<std::string> states;
  states.reserve(shown.size());
  for (threads::Thread* thread : shown) states.push_back(state_words(scheduler, *thread, 1));
  Failure failure{.property = {},
                  .message = fmt::format("{}: {}", hang == Hang::livelock ? kLivelock : kDeadlock,
                                         joined(states, "; "))};
  if (hang == Hang::all_wait) failure.story = {"No thread can run, and none has a timer:"};
  if (hang == Hang::circle) failure.story = {"Threads wait for one another:"};
  if (hang == Hang::endless_wait) {
    failure.story = {fmt::format("For {} simulated hours, only timers have fired:",
                                 threads::kLongestWait.count())};
  }
  if (hang == Hang::livelock) {
    failure.story = {
        fmt::format("One event took {} steps without finishing:", scheduler.step_limit())};
  }
  for (const auto& thread : scheduler.threads()) {
    // RocksDB keeps threads that wait for work.
    const bool rests =
        thread->of_rocksdb && thread->wait.what == Awaited::condition && thread->locks.empty();
    const bool is_between_events = thread->wait.what == Awaited::idleness;
    if (thread->is_alive() && !rests && !is_between_events &&
        std::ranges::count(shown, thread.get()) == 0) {
      shown.push_back(thread.get());
    }
  }
  constexpr std::size_t kMostThreads = 8;
  for (threads::Thread* thread : std::span(shown).first(std::min(shown.size(), kMostThreads))) {
    failure.story.push_back("  " + state_words(scheduler, *thread, 3));
  }
  if (!frames.empty()) failure.story.emplace_back(kBacktraceHeading);
  for (const std::string& frame : frames) failure.story.push_back("  " + frame);
  return failure;
}

}  // namespace reclaimsim::schedule
