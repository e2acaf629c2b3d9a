#include "impl/log/coding.h"

#include <xxhash.h>

namespace reclaimsim::log {

constexpr std::size_t kFrameHeaderBytes = sizeof(std::uint32_t) + sizeof(std::uint64_t);

std::uint64_t hash_bytes(std::string_view bytes) { return XXH3_64bits(bytes.data(), bytes.size()); }

std::string make_frame(std::string_view payload) {
  std::string frame;
  frame.reserve(kFrameHeaderBytes + payload.size());
  put_number(frame, static_cast<std::uint32_t>(payload.size()));
  put_number(frame, hash_bytes(payload));
  frame.append(payload);
  return frame;
}

std::optional<std::string_view> read_frame(Reader& reader) {
  const auto size = reader.number<std::uint32_t>();
  const auto checksum = reader.number<std::uint64_t>();
  const std::string_view payload = reader.bytes(size);
  if (!reader.ok() || hash_bytes(payload) != checksum) return std::nullopt;
  return payload;
}

// The bad frame's size may be wrong too, so this also looks for a frame that ends the data. Hashing
// at every other offset would take quadratic time.
bool sound_frame_follows(std::string_view bytes) {
  const auto end_of_frame = [&](std::size_t start) {
    return start + kFrameHeaderBytes + Reader(bytes.substr(start)).number<std::uint32_t>();
  };
  const std::size_t data_end = bytes.find_last_not_of('\0') + 1;
  const std::size_t next = end_of_frame(0);
  for (std::size_t start = kFrameHeaderBytes; start < data_end; ++start) {
    Reader reader(bytes.substr(start));
    if ((start == next || end_of_frame(start) >= data_end) && read_frame(reader)) return true;
  }
  return false;
}

}  // namespace reclaimsim::log
