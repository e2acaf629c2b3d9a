#include "model/rocksdb/store.h"

#include <algorithm>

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
      rows.put(write.key, rows.at(write.key)->second + "+" + write.value);
    } else if (write.kind == Write::Kind::merge || write.kind == Write::Kind::put) {
      rows.put(write.key, write.value);
    } else {
      rows.erase(write.key, write.kind == Write::Kind::erase_range ? write.end : write.key + '\0');
    }
  }
}

bool Store::has_families_of(const Store& other) const {
  return std::ranges::equal(families, other.families, [](const auto& left, const auto& right) {
    return left.first == right.first;
  });
}

std::optional<std::string> find(const Rows& rows, std::string_view key) {
  const Rows::Row* row = rows.at(key);
  return row == nullptr ? std::nullopt : std::optional(row->second);
}

Rows between(const Rows& rows, std::string_view lower, std::string_view upper) {
  Rows inside = rows;
  if (!upper.empty() && !rows.empty()) inside.erase(upper, rows.last()->first + '\0');
  inside.erase("", lower);
  return inside;
}

void Cursor::stand_on(const Rows::Row* row) {
  key_ = row == nullptr ? std::nullopt : std::optional(row->first);
}

}  // namespace reclaimsim::rocksdb_model
