// Reading rows: from a database alone, or through the cache of transactions not yet flushed to it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "impl/om/base/ids.h"
#include "impl/om/tables/tables.h"
#include "impl/store/storage.h"

namespace reclaimsim::om::impl {

struct CachedRow {
  TxIndex written_at = {};
  std::optional<std::string> value = {};  // none hides the database's row
};

struct TableRowOrder {
  using is_transparent = void;
  template <typename Left, typename Right>
  bool operator()(const Left& left, const Right& right) const {
    return left.first != right.first ? left.first < right.first : left.second < right.second;
  }
};

using TableCache = std::map<std::pair<Table, std::string>, CachedRow, TableRowOrder>;

// A record that is used again keeps its memory, which is half of the cost of parsing.
template <typename Record>
void parse_into(Record& record, std::string_view bytes) {
  if (!record.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    throw store::StoreError("a row is not a valid " + record.GetTypeName());
  }
}

template <typename Record>
Record parse(std::string_view bytes) {
  Record record;
  parse_into(record, bytes);
  return record;
}

class Rows {
 public:
  explicit Rows(const store::Database& database, const TableCache* cache = nullptr)
      : database_(&database), cache_(cache) {}

  [[nodiscard]] std::optional<std::string> get(Table table, std::string_view row) const;
  void scan(Table table, std::string_view prefix, std::string_view from,
            const store::RowVisitor& visit) const;
  [[nodiscard]] bool any(Table table, std::string_view prefix) const;

  template <typename Record>
  [[nodiscard]] std::optional<Record> find(Table table, std::string_view row) const {
    const std::optional<std::string> bytes = get(table, row);
    return bytes ? std::optional(parse<Record>(*bytes)) : std::nullopt;
  }

  // Calls visit(row, record) for every row under `prefix`.
  template <typename Record, typename Visit>
  void each(Table table, std::string_view prefix, const Visit& visit) const {
    scan(table, prefix, {}, [&](std::string_view row, std::string_view bytes) {
      visit(row, parse<Record>(bytes));
      return true;
    });
  }

 private:
  const store::Database* database_;
  const TableCache* cache_;
};

}  // namespace reclaimsim::om::impl
