// Where a service stands in a scan of some tables that it makes over several steps.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "impl/om/tables/rows.h"

namespace reclaimsim::om::impl {

struct Cursor {
  std::size_t table = 0;  // a position in the list of tables
  std::string from = {};
  bool finished = false;
};

using PrefixOf = std::function<std::string(Table)>;
using TableRowVisitor = std::function<void(Table, std::string_view row, std::string_view value)>;

// Visits up to `most` further rows.
void scan_batch(const Rows& rows, std::span<const Table> tables, const PrefixOf& prefix_of,
                std::size_t most, Cursor& cursor, const TableRowVisitor& visit);

}  // namespace reclaimsim::om::impl
