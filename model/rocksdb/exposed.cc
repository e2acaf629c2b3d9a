#include "model/rocksdb/exposed.h"

#include <algorithm>

namespace reclaimsim::rocksdb_model {

void ExposedStore::write(std::span<const Write> writes) {
  for (const Write& write : writes) {
    const auto family = store.families.find(write.family);
    if (family == store.families.end()) continue;
    const Rows& rows = family->second;
    if (write.kind != Write::Kind::erase_range) {
      unsynced[{write.family, write.key}].insert(find(rows, write.key));
      continue;
    }
    for (const auto& [key, value] : rows) {
      if (write.touches(write.family, key)) unsynced[{write.family, key}].insert(value);
    }
  }
  store.apply(writes);
}

void ExposedStore::ingest(std::span<const Write> writes) {
  std::erase_if(unsynced, [&](const auto& each) {
    return std::ranges::any_of(writes, [&](const Write& write) {
      return write.touches(each.first.first, each.first.second);
    });
  });
  store.apply(writes);
}

void ExposedStore::flush(std::string_view family) {
  std::erase_if(unsynced, [&](const auto& each) { return each.first.first == family; });
}

bool ExposedStore::may_fall_back(const Key& key, const Value& value) const {
  const auto older = unsynced.find(key);
  return older != unsynced.end() && older->second.contains(value);
}

}  // namespace reclaimsim::rocksdb_model
