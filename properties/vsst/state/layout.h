// The target's tables and files, as it has told of them. Checks look only at what changed.
#pragma once

#include <array>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "properties/vsst/target/tree.h"

namespace reclaimsim::vsst {

struct Layout {
  // A table that keeps its number and its level is in neither list.
  struct Edit {
    std::vector<TableInfo> removed;
    std::vector<TableInfo> added;
  };

  Edit apply(const Changes& changes);

  // Pointers, so that a splice in a long level moves little.
  std::array<std::vector<std::unique_ptr<const TableInfo>>, kMostLevels> levels;
  std::set<std::string> files;
};

}  // namespace reclaimsim::vsst
