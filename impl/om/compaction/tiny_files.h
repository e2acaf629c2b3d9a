// A checkpoint costs time for every file, however small. A long chain of snapshots of a small
// bucket would so take quadratic time, to share next to nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "impl/om/tables/tables.h"
#include "impl/store/table_files.h"

namespace reclaimsim::om::impl {

constexpr std::size_t kManyFiles = 32;

// Rewrites a table that has at least so many files, if all of it is small.
inline void merge_tiny_files(store::TableFiles& files, Table table, std::size_t least_files) {
  constexpr std::uint64_t kMostBytes = std::uint64_t{1} << 20U;
  const std::vector<store::TableFile> listed = files.list(table);
  std::uint64_t bytes = 0;
  for (const store::TableFile& file : listed) bytes += file.bytes;
  if (listed.size() >= least_files && bytes <= kMostBytes) files.compact(table, {});
}

}  // namespace reclaimsim::om::impl
