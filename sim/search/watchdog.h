// Tells a hang from a slow machine. Time counts against a process only while it computes, or while
// all of its threads sleep: never while it waits for a processor or is stopped.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

namespace reclaimsim {

using Seconds = std::chrono::duration<double>;
using Clock = std::chrono::steady_clock;

class Watchdog {
 public:
  // Whether the work of the processes that it has started counts as its own.
  enum class Reach { process, descendants };

  Watchdog(pid_t process, Seconds limit, Reach reach = Reach::process)
      : process_(process), limit_(limit), reach_(reach) {}

  // How often check() wants to be called.
  [[nodiscard]] Seconds period() const;

  // Makes check() give up before the limit, though only a proof or the limit shows a hang.
  void give_up_after(Seconds patience) { patience_ = patience; }
  [[nodiscard]] bool gave_up() const { return gave_up_; }

  // `beats` changes whenever the process makes progress. Says how it hangs, if it does.
  std::optional<std::string> check(std::uint64_t beats);

 private:
  static constexpr Seconds kFirstProof{0.05};

  bool is_endless(Seconds computed);

  pid_t process_;
  Seconds limit_;
  Seconds patience_ = limit_;
  bool gave_up_ = false;
  Reach reach_;
  Clock::time_point checked_ = Clock::now();
  std::optional<std::uint64_t> beats_;
  Seconds computed_at_beat_{};
  std::uint64_t resident_bytes_at_beat_ = 0;
  Seconds slept_{};
  Seconds next_proof_ = kFirstProof;
};

}  // namespace reclaimsim
