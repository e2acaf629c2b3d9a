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
}

void JobQueue::run_for_waiter() {
  constexpr std::size_t kMostRetries = 100'000;
  if (jobs_.empty() || (volume_.failing() && ++runs_while_failing_ > kMostRetries)) {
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
}

void JobQueue::run_next() {
  Volume::Guard guard = volume_.guard();
  if (jobs_.empty()) return;
  const Job job = jobs_.front();
  jobs_.erase(jobs_.begin());
  guard.unlock();
  job.run(job.argument);
}

}  // namespace reclaimsim::disk
