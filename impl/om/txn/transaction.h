// One request being applied. Its writes go to the table cache at once, and are staged for a later
// flush. A handler that refuses does so before its first write.
#pragma once

#include <string>

#include "impl/om/state/node.h"
#include "impl/om/tables/records.pb.h"

namespace reclaimsim::om::impl {

class Transaction {
 public:
  Transaction(Node& node, const LogEntry& entry)
      : node_(node), entry_(entry), rows_(node.rows()), staged_{.index = entry.index} {}

  [[nodiscard]] Node& node() const { return node_; }
  [[nodiscard]] TxIndex index() const { return entry_.index; }
  [[nodiscard]] Milliseconds time() const { return entry_.time; }
  [[nodiscard]] bool old_server() const { return entry_.old_server; }
  [[nodiscard]] bool planted(Bug bug) const { return node_.planted(bug); }
  void probe(std::string_view name) const { node_.probe(name); }
  [[nodiscard]] const Rows& rows() const { return rows_; }
  Staged& staged() { return staged_; }

  void put(Table table, std::string row, std::string value);
  void erase(Table table, std::string row);
  // Changes the pending rows of any store, and holds its services off until that is flushed.
  void write_pending(StoreId store, store::Change change);
  // The same for a new row, which holds nothing off in the active store: a scan that misses it only
  // leaves it for later.
  void add_pending(StoreId store, store::Change change);

  // Records with intervals become bytes only here, where an old server loses the fields.
  [[nodiscard]] std::string encode(proto::KeyInfo key) const;
  [[nodiscard]] std::string encode(proto::RepeatedKeyInfo row) const;

 private:
  void write(store::Change change);

  Node& node_;
  const LogEntry& entry_;
  Rows rows_;
  Staged staged_;
};

// Returns whether there was an interval to drop.
bool drop_interval(proto::KeyInfo& key);

}  // namespace reclaimsim::om::impl
