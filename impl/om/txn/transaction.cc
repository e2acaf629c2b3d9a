#include "impl/om/txn/transaction.h"

#include <utility>

namespace reclaimsim::om::impl {

void Transaction::put(Table table, std::string row, std::string value) {
  write({table, std::move(row), std::move(value)});
}

void Transaction::erase(Table table, std::string row) { write({table, std::move(row), {}}); }

void Transaction::write(store::Change change) {
  node_.cache.insert_or_assign({change.column, change.key}, CachedRow{index(), change.value});
  staged_.active.push_back(std::move(change));
}

void Transaction::write_pending(StoreId store, store::Change change) {
  if (!store) {
    node_.active_unflushed = index();
    return write(std::move(change));
  }
  node_.chain.snapshots.at(*store).unflushed = index();
  if (staged_.snapshots.empty() || staged_.snapshots.back().snapshot != *store) {
    staged_.snapshots.push_back({.snapshot = *store});
  }
  staged_.snapshots.back().changes.push_back(std::move(change));
}

void Transaction::add_pending(StoreId store, store::Change change) {
  if (store) return write_pending(store, std::move(change));
  write(std::move(change));
}

bool drop_interval(proto::KeyInfo& key) {
  const bool had_any = key.has_seq_num_min() || key.has_seq_num_max();
  key.clear_seq_num_min();
  key.clear_seq_num_max();
  return had_any;
}

std::string Transaction::encode(proto::KeyInfo key) const {
  if (old_server() && drop_interval(key)) probe(probe::kIntervalDropped);
  return key.SerializeAsString();
}

std::string Transaction::encode(proto::RepeatedKeyInfo row) const {
  if (old_server()) {
    for (proto::KeyInfo& version : *row.mutable_versions()) drop_interval(version);
  }
  return row.SerializeAsString();
}

}  // namespace reclaimsim::om::impl
