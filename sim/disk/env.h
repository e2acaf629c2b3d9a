// The Env of a disk: its file system, its clock, and a queue in place of thread pools.
#pragma once

#include <rocksdb/env.h>
#include <rocksdb/system_clock.h>

#include <memory>
#include <string>

#include "sim/disk/job_queue.h"
#include "sim/disk/threads.h"
#include "sim/disk/volume.h"

namespace reclaimsim::disk {

// Moves only when told to or slept on, so that looking at a database leaves no mark. It owns the
// jobs because the clock is all that a waiting thread can find (see rocksdb_hooks.cc).
class SimulatedClock final : public rocksdb::SystemClock {
 public:
  explicit SimulatedClock(std::shared_ptr<Volume> volume);
  ~SimulatedClock() override;

  // The clock at `address`, which may be any value. Null if there is none.
  static SimulatedClock* at(const void* address);

  JobQueue& jobs() { return jobs_; }

  [[nodiscard]] const char* Name() const override { return "ReclaimsimClock"; }
  std::uint64_t NowMicros() override;
  void SleepForMicroseconds(int microseconds) override;
  rocksdb::Status GetCurrentTime(std::int64_t* seconds) override;
  std::string TimeToString(std::uint64_t seconds) override { return std::to_string(seconds); }

 private:
  std::shared_ptr<Volume> volume_;
  JobQueue jobs_;
};

class SimulatedEnv final : public rocksdb::EnvWrapper {
 public:
  explicit SimulatedEnv(const std::shared_ptr<Volume>& volume);

  JobQueue& jobs() { return clock_->jobs(); }

  [[nodiscard]] const char* Name() const override { return "ReclaimsimEnv"; }
  std::string GenerateUniqueId() override;
  rocksdb::Status GetHostName(char* name, std::uint64_t length) override;
  [[nodiscard]] std::uint64_t GetThreadID() const override { return 1; }

  std::uint64_t NowMicros() override { return clock_->NowMicros(); }
  std::uint64_t NowNanos() override { return clock_->NowNanos(); }
  std::uint64_t NowCPUNanos() override { return 0; }
  void SleepForMicroseconds(int length) override { clock_->SleepForMicroseconds(length); }
  rocksdb::Status GetCurrentTime(std::int64_t* now) override { return clock_->GetCurrentTime(now); }
  std::string TimeToString(std::uint64_t time) override { return clock_->TimeToString(time); }

  void Schedule(void (*run)(void*), void* argument, Priority priority, void* tag,
                void (*cancel)(void*)) override {
    jobs().add({run, cancel, argument, tag, priority});
  }
  int UnSchedule(void* tag, Priority priority) override { return jobs().cancel(tag, priority); }
  void StartThread(void (*run)(void*), void* argument) override {
    jobs().add({.run = run, .argument = argument});
  }
  void WaitForJoin() override { jobs().run_all(); }
  [[nodiscard]] unsigned GetThreadPoolQueueLen(Priority priority) const override {
    return static_cast<unsigned>(clock_->jobs().count(priority));
  }

  // The default Env's pools are left alone.
  int GetBackgroundThreads(Priority priority) override { return priority == BOTTOM ? 0 : 1; }
  void SetBackgroundThreads(int, Priority) override {}
  void IncBackgroundThreadsIfNeeded(int, Priority) override {}
  int ReserveThreads(int, Priority) override { return 0; }
  int ReleaseThreads(int, Priority) override { return 0; }
  void LowerThreadPoolIOPriority(Priority) override {}
  void LowerThreadPoolCPUPriority(Priority) override {}
  rocksdb::Status LowerThreadPoolCPUPriority(Priority, rocksdb::CpuPriority) override { return {}; }

 private:
  std::shared_ptr<Volume> volume_;
  std::shared_ptr<SimulatedClock> clock_;
  Simulation simulation_;
};

}  // namespace reclaimsim::disk
