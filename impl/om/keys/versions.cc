#include "impl/om/keys/versions.h"

#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// The published blocks now belong to the dead version alone. Left in the open key too, they would
// be queued again at its cleanup, as blocks that no snapshot has seen.
void shut_out_writer(Transaction& transaction, Table table, std::string_view row,
                     const proto::KeyInfo& key, Death death) {
  const std::optional<std::string_view> client = metadata(key, kHsyncClient);
  if (!client) return;
  const Table open = table == kKeyTable ? kOpenKeyTable : kOpenFileTable;
  std::string open_row = std::string(row).append("/").append(*client);
  std::optional<proto::KeyInfo> open_key = transaction.rows().find<proto::KeyInfo>(open, open_row);
  if (!open_key ||
      (death == Death::deleted && transaction.planted(Bug::deleted_hsync_key_returns))) {
    return;
  }
  transaction.probe(death == Death::deleted ? probe::kHsyncKeyDeleted
                                            : probe::kHsyncKeyOverwritten);
  set_metadata(*open_key, death == Death::deleted ? kDeletedHsync : kOverwrittenHsync, "true");
  if (!transaction.planted(Bug::hsync_open_key_empty_interval)) {
    drop_first_blocks(*open_key, locations(key).size());
  }
  transaction.put(open, std::move(open_row), transaction.encode(std::move(*open_key)));
}

}  // namespace

void begin_version(const Transaction& transaction, proto::KeyInfo& key,
                   const std::optional<proto::KeyInfo>& replaced) {
  touch(transaction, key);
  if (!transaction.old_server()) key.set_seq_num_min(raw(transaction.index()));
  if (!replaced) return;
  key.set_object_id(replaced->object_id());
  if (transaction.planted(Bug::overwrite_inherits_min) && replaced->has_seq_num_min()) {
    key.set_seq_num_min(replaced->seq_num_min());
  }
}

// The version has been visible since its first hsync. If an old server has dropped that index, it
// is unknown, and must stay so.
void continue_version(const Transaction& transaction, proto::KeyInfo& key) {
  touch(transaction, key);
  if (!key.has_seq_num_min()) transaction.probe(probe::kLegacyContinuation);
  if (key.has_seq_num_min() ? transaction.planted(Bug::hsync_restamps_min)
                            : transaction.planted(Bug::continuation_fills_missing_min)) {
    key.set_seq_num_min(raw(transaction.index()));
  }
}

void change_metadata_only(const Transaction& transaction, proto::KeyInfo& key) {
  touch(transaction, key);
  if (transaction.planted(Bug::rename_restamps_min)) key.set_seq_num_min(raw(transaction.index()));
}

DeadRow::DeadRow(Transaction& transaction, std::string_view bucket_name, ObjectId bucket_id,
                 Bucket* bucket)
    : transaction_(transaction), bucket_name_(bucket_name), bucket_(bucket) {
  row_.set_bucket_id(raw(bucket_id));
}

void DeadRow::add_version(Table table, std::string_view row, std::string_view path,
                          proto::KeyInfo key, Death death, std::optional<TxIndex> died_at) {
  shut_out_writer(transaction_, table, row, key, death);
  const bool has_blocks = !locations(key).empty();
  if (bucket_ != nullptr) {
    const Usage usage{.bytes = key.data_size(), .names = 1};
    if (has_blocks && death != Death::completed_over) {
      bucket_->shift_to_snapshot_used(usage);
      set_metadata(key, kCountsAsSnapshotUsed, "true");
    } else {
      bucket_->refund(usage);
    }
  }
  if (!has_blocks) return;

  if (!key.has_seq_num_min() && transaction_.planted(Bug::min_inferred_from_update_id)) {
    key.set_seq_num_min(key.update_id());
  }
  if (died_at) key.set_seq_num_max(raw(*died_at));
  key.set_key_name(std::string(path));
  key.set_update_id(raw(transaction_.index()));
  *row_.add_versions() = std::move(key);
}

void DeadRow::add_unseen(proto::KeyInfo blocks) {
  if (locations(blocks).empty()) return;
  blocks.clear_metadata();
  blocks.set_object_id(raw(kNoObject));
  blocks.set_seq_num_min(raw(transaction_.index()));
  blocks.set_seq_num_max(raw(transaction_.index()));
  *row_.add_versions() = std::move(blocks);
}

void DeadRow::queue(std::string_view path, ObjectId id, StoreId store) {
  if (row_.versions().empty()) return;
  transaction_.add_pending(store, {kDeletedTable, with_id(named_row(bucket_name_, path), raw(id)),
                                   transaction_.encode(std::move(row_))});
}

}  // namespace reclaimsim::om::impl
