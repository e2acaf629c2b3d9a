// Preallocated files are mostly zeros, and these pass over them quickly.
#pragma once

#include <cstddef>
#include <string_view>

namespace reclaimsim::disk {

inline constexpr std::size_t kPageBytes = 4096;

inline bool is_all_zeros(std::string_view bytes) {
  return bytes.empty() || (bytes[0] == 0 && bytes.substr(1) == bytes.substr(0, bytes.size() - 1));
}

inline std::string_view without_padding(std::string_view bytes) {
  while (bytes.size() >= kPageBytes && is_all_zeros(bytes.substr(bytes.size() - kPageBytes))) {
    bytes.remove_suffix(kPageBytes);
  }
  return bytes.substr(0, bytes.find_last_not_of('\0') + 1);
}

}  // namespace reclaimsim::disk
