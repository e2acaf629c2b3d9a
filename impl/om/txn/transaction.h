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

// The handlers, each in the file of its topic.
Reply apply(Transaction& transaction, const CreateBucket& request);
Reply apply(Transaction& transaction, const DeleteBucket& request);
Reply apply(Transaction& transaction, const SetQuota& request);
Reply apply(Transaction& transaction, const OpenKey& request);
Reply apply(Transaction& transaction, const AllocateBlocks& request);
Reply apply(Transaction& transaction, const CommitKey& request);
Reply apply(Transaction& transaction, const RecoverLease& request);
Reply apply(Transaction& transaction, const CommitRecovery& request);
Reply apply(Transaction& transaction, const MakeDirectory& request);
Reply apply(Transaction& transaction, const DeleteKey& request);
Reply apply(Transaction& transaction, const DeleteKeys& request);
Reply apply(Transaction& transaction, const DeleteDirectory& request);
Reply apply(Transaction& transaction, const RenameKey& request);
Reply apply(Transaction& transaction, const TagKey& request);
Reply apply(Transaction& transaction, const CreateSnapshot& request);
Reply apply(Transaction& transaction, const DeleteSnapshot& request);
Reply apply(Transaction& transaction, const FinalizeLayout& request);
Reply apply(Transaction& transaction, const StartUpload& request);
Reply apply(Transaction& transaction, const OpenPart& request);
Reply apply(Transaction& transaction, const CommitPart& request);
Reply apply(Transaction& transaction, const CompleteUpload& request);
Reply apply(Transaction& transaction, const AbortUpload& request);
Reply apply(Transaction& transaction, const PurgeKeys& request);
Reply apply(Transaction& transaction, const PurgeDirectories& request);
Reply apply(Transaction& transaction, const PublishClean& request);
Reply apply(Transaction& transaction, const MoveRows& request);
Reply apply(Transaction& transaction, const PurgeSnapshot& request);
Reply apply(Transaction& transaction, const ExpireWriters& request);
Reply apply(Transaction& transaction, const ExpireUploads& request);

}  // namespace reclaimsim::om::impl
