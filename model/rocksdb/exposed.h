// A store, with the older values that a crash may bring back. Unlike a prefix of the writes, this
// is the same for any order of writes to different keys, so concurrent ones do not multiply it.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "model/rocksdb/store.h"

namespace reclaimsim::rocksdb_model {

struct ExposedStore {
  using Key = std::pair<std::string, std::string>;  // with its family first
  using Value = std::optional<std::string>;

  Store store = {};
  std::map<Key, std::set<Value>> unsynced = {};

  void write(std::span<const Write> writes);
  void ingest(std::span<const Write> writes);
  void sync() { unsynced.clear(); }
  void flush(std::string_view family);

  [[nodiscard]] bool may_fall_back(const Key& key, const Value& value) const;

  friend bool operator==(const ExposedStore&, const ExposedStore&) = default;
};

}  // namespace reclaimsim::rocksdb_model
