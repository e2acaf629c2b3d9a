// Little-endian numbers, and frames: runs of bytes that are read back whole or not at all.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace reclaimsim::log {

template <typename Number>
void put_number(std::string& out, Number value, std::size_t width = sizeof(Number)) {
  auto bits = static_cast<std::uint64_t>(value);
  for (; width > 0; --width, bits >>= 8U) out.push_back(static_cast<char>(bits));
}

// Reading past the end yields zeros and empty text, and clears ok().
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  std::string_view bytes(std::size_t count) {
    if (count > rest_.size()) ok_ = false;
    if (!ok_) return {};
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  template <typename Number>
  Number number(std::size_t width = sizeof(Number)) {
    std::uint64_t bits = 0;
    unsigned shift = 0;
    for (const char byte : bytes(width)) {
      bits |= std::uint64_t{static_cast<unsigned char>(byte)} << shift;
      shift += 8;
    }
    return static_cast<Number>(bits);
  }

  [[nodiscard]] bool ok() const { return ok_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }

 private:
  std::string_view rest_;
  bool ok_ = true;
};

std::uint64_t hash_bytes(std::string_view bytes);

std::string make_frame(std::string_view payload);
// The payload of the next frame, unless that is torn or damaged.
std::optional<std::string_view> read_frame(Reader& reader);
// Whether a sound frame comes after the unreadable one that `bytes` starts with.
bool sound_frame_follows(std::string_view bytes);

}  // namespace reclaimsim::log
