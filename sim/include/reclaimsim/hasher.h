// A 128-bit hash of a sequence of values, for state fingerprints and run digests.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace reclaimsim {

struct Hash {
  std::uint64_t high = 0;
  std::uint64_t low = 0;
  friend auto operator<=>(const Hash&, const Hash&) = default;
};

class Hasher {
 public:
  // Inline for the small numbers that are most of a fingerprint.
  void add(std::uint64_t number) {
    if (number >= kContinues || pending_.size() >= kFoldBytes) return add_any(number);
    pending_.push_back(static_cast<char>(number));
  }
  // Takes the length in too, so that ("ab", "c") and ("a", "bc") differ.
  void add(std::string_view bytes);
  [[nodiscard]] Hash finish() const;

 private:
  static constexpr std::uint64_t kContinues = 0x80;  // in a byte of a number that has more
  static constexpr std::size_t kFoldBytes = 4096;

  void add_any(std::uint64_t number);
  void fold_when_long();

  std::string pending_;
};

}  // namespace reclaimsim
