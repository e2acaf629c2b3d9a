// Simulated time. Every clock of a scheduled thread reads the same, so a deadline needs no clock.
#pragma once

#include <chrono>
#include <ctime>

namespace reclaimsim::threads {

using Time = std::chrono::nanoseconds;  // a length, or the length since 1970

// Not 0, which RocksDB takes for "unknown".
constexpr Time kStartOfTime = std::chrono::seconds(1'700'000'000);
constexpr Time kNever = Time::max();

// A time more than a century off stands for never, as it does for those who ask for one.
constexpr Time to_time(const timespec& time) {
  constexpr std::chrono::seconds kFarthest(5'000'000'000);
  const std::chrono::seconds seconds(time.tv_sec);
  if (time.tv_sec < 0) return Time(0);
  return seconds > kFarthest ? kNever : seconds + Time(time.tv_nsec);
}

constexpr timespec to_timespec(Time time) {
  const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
  return {.tv_sec = seconds.count(), .tv_nsec = (time - seconds).count()};
}

constexpr Time later_by(Time time, Time length) {
  return length > kNever - time ? kNever : time + length;
}

}  // namespace reclaimsim::threads
