// RocksDB's background jobs, waiting to be run on the caller's thread.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "sim/threads/host.h"

namespace reclaimsim::disk {

class Volume;

struct Job {
  void (*run)(void*) = nullptr;
  void (*cancel)(void*) = nullptr;
  void* argument = nullptr;
  void* tag = nullptr;
  int priority = 0;  // higher runs first, so flushes come before compactions
  const void* mutex = threads::innermost_mutex();  // of the database that asked for it
};

class JobQueue final : public threads::Backlog {
 public:
  explicit JobQueue(Volume& volume) : volume_(volume) {}
  JobQueue(const JobQueue&) = delete;
  JobQueue& operator=(const JobQueue&) = delete;
  ~JobQueue() override { clear(); }

  void add(const Job& job);
  int cancel(const void* tag, int priority);
  void clear();
  [[nodiscard]] std::size_t count(int priority) const;

  void run_all();

  // A database locks its directory with its own mutex held, and waits for its jobs with that mutex.
  void add_database(const void* file_lock, const void* mutex);
  void remove_database(const void* file_lock);
  [[nodiscard]] bool knows_whose_jobs_it_has() const;
  [[nodiscard]] bool is_awaited_with(const void* mutex) const override;
  // Runs one job only, because the next might wait for the caller in turn, as a compaction does for
  // an ingestion. Aborts if nothing can end the wait.
  bool run_for_waiter(threads::Time deadline) override;

 private:
  [[nodiscard]] bool is_of_a_database(const void* mutex) const;
  void run_next();

  Volume& volume_;
  std::vector<Job> jobs_;
  std::map<const void*, const void*> database_mutexes_;  // by file lock
  std::size_t runs_while_failing_ = 0;
  threads::AwaitableBacklog awaitable_{*this};
};

}  // namespace reclaimsim::disk
