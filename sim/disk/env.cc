#include "sim/disk/env.h"

#include <rocksdb/file_system.h>

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <vector>

#include "sim/disk/file_system.h"

namespace reclaimsim::disk {
namespace {

struct Clocks {
  std::mutex mutex;
  std::vector<SimulatedClock*> alive;
};

// Never destroyed: threads still wait while the process exits.
Clocks& all_clocks() {
  static auto* const clocks = new Clocks;
  return *clocks;
}

}  // namespace

SimulatedClock::SimulatedClock(std::shared_ptr<Volume> volume)
    : volume_(std::move(volume)), jobs_(*volume_) {
  const std::lock_guard lock(all_clocks().mutex);
  all_clocks().alive.push_back(this);
}

SimulatedClock::~SimulatedClock() {
  const std::lock_guard lock(all_clocks().mutex);
  std::erase(all_clocks().alive, this);
}

SimulatedClock* SimulatedClock::at(const void* address) {
  const std::lock_guard lock(all_clocks().mutex);
  const std::vector<SimulatedClock*>& alive = all_clocks().alive;
  const auto found = std::find(alive.rbegin(), alive.rend(), address);
  return found == alive.rend() ? nullptr : *found;
}

std::uint64_t SimulatedClock::NowMicros() {
  const auto guard = volume_->enter();
  return volume_->now_microseconds();
}

void SimulatedClock::SleepForMicroseconds(int microseconds) {
  const auto guard = volume_->enter();
  volume_->advance_clock(std::max(microseconds, 0));
}

rocksdb::Status SimulatedClock::GetCurrentTime(std::int64_t* seconds) {
  *seconds = static_cast<std::int64_t>(NowMicros() / 1'000'000);
  return {};
}

SimulatedEnv::SimulatedEnv(const std::shared_ptr<Volume>& volume)
    : EnvWrapper(rocksdb::NewCompositeEnv(make_file_system(volume))),
      volume_(volume),
      clock_(std::make_shared<SimulatedClock>(volume)) {
  volume->belong_to_this_thread();
  file_system_ = target()->GetFileSystem();
  system_clock_ = clock_;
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
