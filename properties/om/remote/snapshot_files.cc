#include "properties/om/remote/snapshot_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "properties/om/explain/words.h"
#include "properties/om/state/properties.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::om {

void SnapshotFiles::follow(const std::vector<SnapshotRow>& rows) {
  for (auto& [id, seen] : by_id_) seen.is_kept = false;
  for (const SnapshotRow& row : rows)
    by_id_[row.id] = {row.bucket, store_text(row.bucket, row.name)};
}

std::optional<Failure> SnapshotFiles::find_stray(const Disk& disk) const {
  // A shorter one could be part of any name.
  constexpr std::size_t kLeastIdBytes = 16;
  const std::string property(kNoStrayFiles);
  const std::map<std::string, std::uint64_t> files = disk.file_sizes();
  for (const auto& [id, seen] : by_id_) {
    std::set<std::string> directories;
    const bool may_be_recorded =
        std::ranges::any_of(by_id_, [&bucket = seen.bucket](const auto& each) {
          return each.second.is_kept && each.second.bucket == bucket;
        });
    bool is_named = false;
    for (const auto& [path, bytes] : files) {
      const std::size_t at = id.size() < kLeastIdBytes ? std::string::npos : path.find(id);
      if (at == std::string::npos) continue;
      is_named = true;
      const std::size_t end = path.find('/', at);
      const std::string name = path.substr(1, end - 1).replace(at - 1, id.size(), "ID");
      if (!seen.is_kept && (end != std::string::npos || !may_be_recorded))
        return Failure{property,
                       fmt::format("{} is purged, and {} is still there", seen.words, name)};
      if (end != std::string::npos) directories.insert(name);
    }
    if (seen.is_kept && !is_named)
      Recorder::unchecked(property, "no file's path has its snapshot's `id`");
    if (directories.size() < 2) continue;
    return Failure{property, fmt::format("{} has more than one directory: {} and {}", seen.words,
                                         *directories.begin(), *directories.rbegin())};
  }
  return std::nullopt;
}

}  // namespace reclaimsim::om
