#include "sim/threads/switching.h"

#include "sim/threads/scheduler.h"

namespace reclaimsim::threads {
namespace {

// Also inside an Unscheduled.
Scheduler* scheduler_of_world() {
  Scheduler* scheduler = this_thread != nullptr ? this_thread->scheduler : controlled_scheduler;
  return scheduler != nullptr && scheduler->main() != nullptr ? scheduler : nullptr;
}

void run_until_they_wait(bool (*is_meant)(const Thread&)) {
  Scheduler& scheduler = *this_thread->scheduler;
  const auto is_held_up = [&](const std::unique_ptr<Thread>& thread) {
    return thread->is_alive() && thread->paused && is_meant(*thread);
  };
  do {
    for (const auto& thread : scheduler.threads()) {
      if (is_held_up(thread)) scheduler.resume(*thread);
    }
    Scheduler::block(*this_thread, {.what = Wait::For::idleness});
  } while (std::ranges::any_of(scheduler.threads(), is_held_up));
}

}  // namespace

void reach(Action action) {
  if (Thread* self = scheduled_thread()) Scheduler::reach(*self, {.action = action});
}

bool is_scheduled() { return this_thread != nullptr && scheduler_of_world() != nullptr; }

std::optional<std::uint64_t> next_random() {
  if (!is_scheduled()) return std::nullopt;
  return this_thread->scheduler->random.below(std::numeric_limits<std::uint64_t>::max());
}

void finish_rocksdb_work() {
  if (scheduled_thread() == nullptr || !is_scheduled()) return;
  run_until_they_wait([](const Thread& thread) { return thread.of_rocksdb; });
}

void kill_threads(Victims victims) {
  if (scheduled_thread() == nullptr || !is_scheduled()) return;
  Scheduler& scheduler = *this_thread->scheduler;
  const auto is_victim = [&](const std::unique_ptr<Thread>& thread) {
    return thread->is_alive() && !thread->of_rocksdb && thread.get() != this_thread &&
           thread.get() != scheduler.main() && (victims == Victims::all || thread->detached);
  };
  if (victims == Victims::detached && std::ranges::none_of(scheduler.threads(), is_victim)) return;
  // A paused thread may hold a lock that outlives the simulated process, as RocksDB's static do.
  run_until_they_wait([](const Thread&) { return true; });
  for (const auto& thread : scheduler.threads()) {
    if (is_victim(thread)) scheduler.kill(*thread);
  }
}

Time Clock::now() const {
  const Scheduler* scheduler = scheduler_of_world();
  return scheduler != nullptr ? scheduler->now() : own_;
}

}  // namespace reclaimsim::threads
