#include "sim/disk/env.h"

#include <rocksdb/file_system.h>

#include <algorithm>
#include <cstdio>

#include "sim/disk/file_system.h"

namespace reclaimsim::disk {

std::uint64_t SimulatedClock::NowMicros() {
  const auto guard = volume_->enter();
  return volume_->now() / std::chrono::microseconds(1);
}

void SimulatedClock::SleepForMicroseconds(int microseconds) {
  const auto guard = volume_->enter();
  volume_->advance_clock(std::chrono::microseconds(std::max(microseconds, 0)));
}

rocksdb::Status SimulatedClock::GetCurrentTime(std::int64_t* seconds) {
  *seconds = static_cast<std::int64_t>(NowMicros() / 1'000'000);
  return {};
}

SimulatedEnv::SimulatedEnv(const std::shared_ptr<Volume>& volume)
    : EnvWrapper(rocksdb::NewCompositeEnv(make_file_system(volume))),
      volume_(volume),
      clock_(std::make_shared<SimulatedClock>(volume)),
      jobs_(*volume) {
  volume->belong_to_this_thread();
  threads::note_simulated_call();
  file_system_ = target()->GetFileSystem();
  system_clock_ = clock_;
}

rocksdb::Status SimulatedEnv::LockFile(const std::string& path, rocksdb::FileLock** lock) {
  rocksdb::Status status = target()->LockFile(path, lock);
  if (status.ok() && path.ends_with("/LOCK")) jobs_.add_database(*lock, threads::innermost_mutex());
  return status;
}

rocksdb::Status SimulatedEnv::UnlockFile(rocksdb::FileLock* lock) {
  jobs_.remove_database(lock);
  return target()->UnlockFile(lock);
}

// In the form of a UUID, as RocksDB's own are.
std::string SimulatedEnv::GenerateUniqueId() {
  const auto guard = volume_->enter();
  const std::string number = std::to_string(volume_->next_unique_number());
  std::string id = "00000000-0000-4000-8000-000000000000";
  return id.replace(id.size() - number.size(), number.size(), number);
}

rocksdb::Status SimulatedEnv::GetHostName(char* name, std::uint64_t length) {
  std::snprintf(name, length, "reclaimsim");
  return {};
}

}  // namespace reclaimsim::disk
