// BackupEngine lets RocksDB's random session ids leak into what a disk sees: into the names of
// shared files, and, through checksums in decimal, into the size of a backup's description. The ids
// cannot be fixed, since they keep databases apart in a shared block cache. So they are looked
// past.
#pragma once

#include <string_view>

namespace reclaimsim::disk {

// "shared_checksum/000012_s<id>_<size>.sst" up to the file's number. Any other path whole.
inline std::string_view steady_part(std::string_view path) {
  constexpr std::string_view kShared = "shared_checksum/";
  const std::size_t start = path.find(kShared);
  return start == std::string_view::npos ? path
                                         : path.substr(0, path.find('_', start + kShared.size()));
}

inline bool has_steady_size(std::string_view path) {
  return !path.ends_with(".tmp") || path.find("/meta/.") == std::string_view::npos;
}

}  // namespace reclaimsim::disk
