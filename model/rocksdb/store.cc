#include "model/rocksdb/store.h"

#include <algorithm>
#include <iterator>

namespace reclaimsim::rocksdb_model {

bool Write::touches(std::string_view its_family, std::string_view its_key) const {
  if (its_family != family) return false;
  return kind == Kind::erase_range ? key <= its_key && its_key < end : its_key == key;
}

void Store::apply(std::span<const Write> writes) {
  for (const Write& write : writes) {
    const auto family = families.find(write.family);
    if (family == families.end()) continue;
    Rows& rows = family->second;
    if (write.kind == Write::Kind::merge && rows.contains(write.key)) {
      rows[write.key] += "+" + write.value;
    } else if (write.kind == Write::Kind::merge || write.kind == Write::Kind::put) {
      rows[write.key] = write.value;
    } else {
      std::erase_if(rows, [&](const auto& row) { return write.touches(write.family, row.first); });
    }
  }
}

bool Store::has_families_of(const Store& other) const {
  return std::ranges::equal(families, other.families, [](const auto& left, const auto& right) {
    return left.first == right.first;
  });
}

std::optional<std::string> find(const Rows& rows, std::string_view key) {
  const auto row = rows.find(key);
  return row == rows.end() ? std::nullopt : std::optional(row->second);
}

Rows between(const Rows& rows, std::string_view lower, std::string_view upper) {
  Rows inside;
  for (const auto& row : rows) {
    if (row.first >= lower && (upper.empty() || row.first < upper)) inside.insert(row);
  }
  return inside;
}

void Cursor::stand_on(Rows::const_iterator row) {
  key_ = row == rows_.end() ? std::nullopt : std::optional(row->first);
}

void Cursor::stand_before(Rows::const_iterator row) {
  stand_on(row == rows_.begin() ? rows_.end() : std::prev(row));
}

}  // namespace reclaimsim::rocksdb_model
