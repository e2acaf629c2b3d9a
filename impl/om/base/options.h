#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "impl/om/base/bugs.h"
#include "impl/om/base/ids.h"

namespace reclaimsim::om::impl {

constexpr Milliseconds hours(std::uint64_t count) { return Milliseconds{count * 3'600'000}; }

struct Options {
  // The feature flag. Intervals are written either way; this decides whether they are read.
  bool interval_filter = true;
  // Behave as a server from before intervals: it neither writes nor reads them, and drops them from
  // every row that it rewrites.
  bool old_server = false;
  bool compact_snapshots = true;
  bool force_first_compaction = true;  // rewrite the files of a chain's first snapshot
  // For measuring only: repeat each V2 part's name and number in the upload's row.
  bool part_names_in_upload_row = false;
  std::size_t batch_rows = 1000;  // what a background service takes on in one step
  // Of the rows in one request of a service. A row that is larger goes alone.
  std::size_t request_bytes = std::numeric_limits<std::size_t>::max();
  std::size_t open_snapshots = 8;
  Milliseconds open_key_lifetime = hours(std::uint64_t{7} * 24);
  Milliseconds upload_lifetime = hours(std::uint64_t{30} * 24);
  std::size_t most_snapshots = 10'000;  // in all buckets, deleted ones included until their purge
  Bug bug = Bug::none;
};

}  // namespace reclaimsim::om::impl
