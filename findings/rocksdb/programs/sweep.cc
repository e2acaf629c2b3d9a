#include "findings/rocksdb/programs/sweep.h"

#include <rocksdb/perf_level.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <future>
#include <utility>

namespace programs {
namespace {

constinit thread_local std::function<void()>* at_each_look = nullptr;

}  // namespace

// Takes the place of the C library's.
int watched_clock(clockid_t clock, timespec* time) asm("clock_gettime");
[[gnu::visibility("default")]] int watched_clock(clockid_t clock, timespec* time) {
  if (auto* const look = std::exchange(at_each_look, nullptr)) {
    (*look)();
    at_each_look = look;
  }
  return static_cast<int>(syscall(SYS_clock_gettime, clock, time));
}

std::string sweep(const std::function<Race(const std::string&)>& set_up) {
  for (int place = 0;; ++place) {
    const Race race = set_up(std::to_string(place));
    std::future<void> other;
    std::function<void()> look = [&, looks = 0]() mutable {
      if (looks++ != place) return;
      other = std::async(std::launch::async, race.meanwhile);
      other.wait_for(std::chrono::milliseconds(100));
    };
    alarm(2 * kHangSeconds);
    SetPerfLevel(kEnableTime);
    at_each_look = &look;
    race.held();
    SetPerfLevel(kDisable);
    at_each_look = nullptr;
    if (!other.valid()) return "";
    other.wait();
    if (std::string wrong = race.verdict(); !wrong.empty()) return wrong;
  }
}

}  // namespace programs
