#include "sim/search/watchdog.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <span>
#include <vector>

#include "sim/search/descendants.h"
#include "sim/search/endless.h"

namespace reclaimsim {
namespace {

Seconds processor_time(pid_t process) {
  clockid_t clock = 0;
  timespec time = {};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &time) != 0) return {};
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

std::uint64_t resident_bytes(pid_t process) {
  std::uint64_t mapped_pages = 0;
  std::uint64_t resident_pages = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

bool all_threads_sleep(pid_t process) {
  std::error_code error;
  std::filesystem::directory_iterator thread(fmt::format("/proc/{}/task", process), error);
  for (; !error && thread != std::filesystem::directory_iterator(); thread.increment(error)) {
    std::string status;
    std::getline(std::ifstream(thread->path() / "stat"), status);
    const std::size_t name_end = status.rfind(')');
    if (name_end == std::string::npos || status.compare(name_end, 3, ") S") != 0) return false;
  }
  return !error;
}

std::uint64_t total_resident_bytes(std::span<const pid_t> processes) {
  std::uint64_t bytes = 0;
  for (const pid_t process : processes) bytes += resident_bytes(process);
  return bytes;
}

Seconds total_processor_time(std::span<const pid_t> processes) {
  Seconds time{};
  for (const pid_t process : processes) time += processor_time(process);
  return time;
}

}  // namespace

Seconds Watchdog::period() const {
  return std::clamp(limit_ / 10, Seconds(0.002), Seconds(reach_ == Reach::process ? 0.01 : 0.1));
}

// Each try waits twice as long as the one before, and takes a small part of that time.
bool Watchdog::is_endless(Seconds computed) {
  if (reach_ != Reach::process || computed + slept_ < next_proof_) return false;
  next_proof_ *= 2;
  constexpr double kProofStepsForEachSecond = 3000;
  if (computed > slept_)
    return loops_for_ever(process_,
                          static_cast<int>(next_proof_.count() * kProofStepsForEachSecond));
  // Its threads are looked at one by one, and none may have run meanwhile.
  const Seconds before = processor_time(process_);
  return waits_for_ever(process_) && processor_time(process_) == before;
}

std::optional<std::string> Watchdog::check(std::uint64_t beats) {
  const Clock::time_point now = Clock::now();
  if (now - checked_ < period()) return std::nullopt;
  checked_ = now;
  std::vector<pid_t> watched;
  if (reach_ == Reach::descendants) watched = descendants_of(process_);
  watched.push_back(process_);
  if (beats_ != beats) {
    beats_ = beats;
    computed_at_beat_ = total_processor_time(watched);
    resident_bytes_at_beat_ = total_resident_bytes(watched);
    slept_ = {};
    next_proof_ = kFirstProof;
    return std::nullopt;
  }
  // One period for each look, however late it comes: this process may have been held up itself.
  if (std::ranges::all_of(watched, all_threads_sleep)) slept_ += period();
  const Seconds computed = total_processor_time(watched) - computed_at_beat_;
  if (computed + slept_ >= patience_) {
    gave_up_ = patience_ < limit_;
    return fmt::format("one event {} for {:g} s without finishing",
                       computed > slept_ ? "computed" : "was blocked", patience_.count());
  }
  if (is_endless(computed)) {
    return fmt::format(
        "one event would have {} for {:g} s without finishing, since it can never end",
        computed > slept_ ? "computed" : "been blocked", limit_.count());
  }
  // An endless loop that allocates would take the machine down before its time is up.
  constexpr std::uint64_t kRunawayBytes = std::uint64_t{2} << 30U;
  if (total_resident_bytes(watched) > resident_bytes_at_beat_ + kRunawayBytes) {
    return "one event took 2 GiB of memory without finishing";
  }
  return std::nullopt;
}

}  // namespace reclaimsim
