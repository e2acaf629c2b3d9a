// The Env of a disk where threads are not scheduled: its file system, its clock, and a queue in
// place of thread pools.
#pragma once

#include <rocksdb/env.h>
#include <rocksdb/system_clock.h>

#include <memory>
#include <string>
#include <string_view>

#include "sim/disk/job_queue.h"
#include "sim/disk/volume.h"

namespace reclaimsim::disk {

// Moves only when told to or slept on, so that looking at a database leaves no mark.
class SimulatedClock final : public rocksdb::SystemClock {
 public:
  static constexpr std::string_view kName = "ReclaimsimClock";

  explicit SimulatedClock(std::shared_ptr<Volume> volume) : volume_(std::move(volume)) {}

  [[nodiscard]] const char* Name() const override { return kName.data(); }
  std::uint64_t NowMicros() override;
  void SleepForMicroseconds(int microseconds) override;
  rocksdb::Status GetCurrentTime(std::int64_t* seconds) override;
  std::string TimeToString(std::uint64_t seconds) override { return std::to_string(seconds); }

 private:
  std::shared_ptr<Volume> volume_;
};

class SimulatedEnv final : public rocksdb::EnvWrapper {
 public:
  explicit SimulatedEnv(const std::shared_ptr<Volume>& volume);

  JobQueue& jobs() { return jobs_; }

  [[nodiscard]] const char* Name() const override { return "ReclaimsimEnv"; }
  std::string GenerateUniqueId() override;
  rocksdb::Status GetHostName(char* name, std::uint64_t length) override;
  [[nodiscard]] std::uint64_t GetThreadID() const override { return 1; }
  rocksdb::Status LockFile(const std::string& path, rocksdb::FileLock** lock) override;
  rocksdb::Status UnlockFile(rocksdb::FileLock* lock) override;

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
    return static_cast<unsigned>(jobs_.count(priority));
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
  JobQueue jobs_;
};

}  // namespace reclaimsim::disk
