#include "sim/disk/job_queue.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "sim/disk/volume.h"

namespace reclaimsim::disk {

void JobQueue::add(const Job& job) {
  const auto guard = volume_.guard();
  const auto runs_later = [&](const Job& other) { return other.priority < job.priority; };
  jobs_.insert(std::find_if(jobs_.begin(), jobs_.end(), runs_later), job);
}

int JobQueue::cancel(const void* tag, int priority) {
  const auto guard = volume_.guard();
  return static_cast<int>(std::erase_if(jobs_, [&](const Job& job) {
    if (job.tag != tag || job.priority != priority) return false;
    if (job.cancel != nullptr) job.cancel(job.argument);
    return true;
  }));
}

void JobQueue::clear() {
  while (!jobs_.empty()) cancel(jobs_.front().tag, jobs_.front().priority);
  runs_while_failing_ = 0;
}

std::size_t JobQueue::count(int priority) const {
  return std::count_if(jobs_.begin(), jobs_.end(),
                       [&](const Job& job) { return job.priority == priority; });
}

void JobQueue::run_all() {
  while (!jobs_.empty() && !volume_.failing()) run_next();
  // RocksDB retries a compaction for as long as the disk is full, so each job gets one more try.
  for (std::size_t left = jobs_.size(); left > 0 && !jobs_.empty(); --left) run_next();
  while (threads::host::run_companions()) {
  }
}

void JobQueue::add_database(const void* file_lock, const void* mutex) {
  const auto guard = volume_.guard();
  database_mutexes_[file_lock] = mutex;
}

void JobQueue::remove_database(const void* file_lock) {
  const auto guard = volume_.guard();
  database_mutexes_.erase(file_lock);
}

bool JobQueue::is_of_a_database(const void* mutex) const {
  return std::ranges::any_of(database_mutexes_, [&](auto each) { return each.second == mutex; });
}

bool JobQueue::knows_whose_jobs_it_has() const {
  const auto is_known = [&](const Job& job) {
    return job.mutex != nullptr && is_of_a_database(job.mutex);
  };
  return !jobs_.empty() && std::ranges::all_of(jobs_, is_known);
}

bool JobQueue::is_awaited_with(const void* mutex) const {
  const auto guard = volume_.guard();
  return std::ranges::find(jobs_, mutex, &Job::mutex) != jobs_.end() || is_of_a_database(mutex);
}

// Stored findings match this function's name in their `# says:`.
bool JobQueue::run_for_waiter(threads::Time deadline) {
  constexpr std::size_t kMostRetries = 100'000;
  if (jobs_.empty() || (volume_.failing() && ++runs_while_failing_ > kMostRetries)) {
    if (deadline != threads::kNever) {
      const auto guard = volume_.guard();
      volume_.advance_clock(std::max(deadline - volume_.now(), threads::Time(0)));
      return false;
    }
    // Not an exception: RocksDB holds locks here, and cannot be unwound.
    std::fputs(
        "reclaimsim: a RocksDB call would wait for ever: no background job can end its wait, and "
        "a simulated disk has no other thread. Call ContinueBackgroundWork() first if work is "
        "paused; or pass FlushOptions::wait = false or WriteOptions::no_slowdown = true, and "
        "call Disk::run_background_jobs() afterwards.\n",
        stderr);
    std::abort();
  }
  run_next();
  return true;
}

void JobQueue::run_next() {
  Volume::Guard guard = volume_.guard();
  if (jobs_.empty()) return;
  const Job job = jobs_.front();
  jobs_.erase(jobs_.begin());
  guard.unlock();
  // A thread that a job starts must work beside it, where a companion would wait for the host.
  const threads::NoCompanions beside_the_job;
  job.run(job.argument);
}

}  // namespace reclaimsim::disk
