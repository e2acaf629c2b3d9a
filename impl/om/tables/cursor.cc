#include "impl/om/tables/cursor.h"

#include <optional>

namespace reclaimsim::om::impl {

void scan_batch(const Rows& rows, std::span<const Table> tables, const PrefixOf& prefix_of,
                std::size_t most, Cursor& cursor, const TableRowVisitor& visit) {
  for (; cursor.table < tables.size(); cursor = {.table = cursor.table + 1}) {
    const Table table = tables[cursor.table];
    std::optional<std::string> stopped_at;
    rows.scan(table, prefix_of(table), cursor.from,
              [&](std::string_view row, std::string_view value) {
                if (most == 0) {
                  stopped_at = row;
                  return false;
                }
                --most;
                visit(table, row, value);
                return true;
              });
    if (stopped_at) {
      cursor.from = *stopped_at;
      return;
    }
  }
  cursor.finished = true;
}

}  // namespace reclaimsim::om::impl
