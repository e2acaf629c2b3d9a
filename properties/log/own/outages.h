// The simulated network: which backups answer.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "impl/log/options.h"
#include "reclaimsim/hasher.h"

namespace reclaimsim::log {

class Outages final : public Network {
 public:
  explicit Outages(std::size_t backups) : messages_left_(backups, kUnlimited) {}

  [[nodiscard]] bool reachable(BackupId backup) const override {
    return messages_left_[number(backup)] > 0;
  }
  bool deliver(BackupId backup) override {
    std::uint64_t& left = messages_left_[number(backup)];
    if (left == 0) return false;
    if (left != kUnlimited) --left;
    return true;
  }

  void take_down(BackupId backup, std::uint64_t after_messages) {
    std::uint64_t& left = messages_left_[number(backup)];
    left = std::min(left, after_messages);
  }
  void bring_up(BackupId backup) { messages_left_[number(backup)] = kUnlimited; }

  [[nodiscard]] std::uint32_t backups() const {
    return static_cast<std::uint32_t>(messages_left_.size());
  }
  [[nodiscard]] std::size_t up() const {
    return backups() - std::count(messages_left_.begin(), messages_left_.end(), 0);
  }

  void fingerprint(Hasher& hasher) const {
    for (const std::uint64_t left : messages_left_) hasher.add(left);
  }

 private:
  static constexpr std::uint64_t kUnlimited = UINT64_MAX;

  std::vector<std::uint64_t> messages_left_;
};

}  // namespace reclaimsim::log
