// Any function of the code under test, in a child process that is watched for aborts and hangs.
// Where a Worker journals whole events, this child leaves only a number to say where it was.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "sim/core/heartbeat.h"
#include "sim/search/process.h"
#include "sim/search/watchdog.h"

namespace reclaimsim {

// Shared between child and parent.
class Pulse {
 public:
  void beat() { beats_.store(beats() + 1, std::memory_order_relaxed); }
  void take_heartbeats() { send_heartbeats_to(beats_); }
  void move_to(std::uint64_t place) {
    place_.store(place, std::memory_order_relaxed);
    beat();
  }
  [[nodiscard]] std::uint64_t beats() const { return beats_.load(std::memory_order_relaxed); }
  [[nodiscard]] std::uint64_t place() const { return place_.load(std::memory_order_relaxed); }

 private:
  std::atomic<std::uint64_t> beats_ = 0;
  std::atomic<std::uint64_t> place_ = 0;
};

class Supervised {
 public:
  struct Answer {
    enum class End { replied, aborted, hung };
    End end = End::replied;
    std::string text;  // the reply, or how the child ended; then it takes no more requests
  };
  using Serve = std::function<std::string(std::string_view request, Pulse& pulse)>;

  Supervised(const Serve& serve, Seconds hang_limit);

  // Nothing if the program was interrupted first.
  std::optional<Answer> ask(std::string_view request);

  // The same in pieces, for several children at once.
  void start(std::string_view request);
  [[nodiscard]] bool busy() const { return watchdog_.has_value(); }
  static void wait(std::span<Supervised* const> children);
  std::optional<Answer> collect();

  [[nodiscard]] std::uint64_t place() const { return pulse_->place(); }

 private:
  [[nodiscard]] bool has_answered() const;

  Seconds hang_limit_;
  std::shared_ptr<Pulse> pulse_;
  Process process_;
  std::optional<Watchdog> watchdog_;
};

}  // namespace reclaimsim
