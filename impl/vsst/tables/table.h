// What a version knows about a table without opening it.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "impl/vsst/base/keys.h"

namespace reclaimsim::vsst {

// A file on disk, and the counts that all tables on it share.
struct Backing {
  FileNumber number = {};
  std::uint64_t bytes = 0;

  std::uint64_t references = 0;         // tables on it, summed over all versions still in use
  std::uint64_t latest_references = 0;  // tables on it in the latest version; 0 for a zombie
  std::uint64_t latest_bytes = 0;       // the sum of their sizes
};

struct Table {
  FileNumber number = {};
  std::shared_ptr<Backing> backing = {};
  Span bounds = {};
  std::uint64_t bytes = 0;  // an estimate, for a virtual table

  // Exact for a physical table. A virtual one inherits them, so there they are only bounds.
  Sequence smallest_sequence = {};
  Sequence largest_sequence = {};

  bool has_range_deletes = false;
  std::uint32_t splits = 0;  // the cuts that led from the physical table to this one

  [[nodiscard]] bool is_virtual() const { return number != backing->number; }
};

using TablePointer = std::shared_ptr<const Table>;
using Level = std::vector<TablePointer>;

// Level 0 may overlap, and runs from newest to oldest. The others are sorted and disjoint.
using Levels = std::vector<Level>;

}  // namespace reclaimsim::vsst
