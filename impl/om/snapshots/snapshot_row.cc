#include "impl/om/snapshots/snapshot_row.h"

#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

void to_uuid(SnapshotId id, proto::Uuid& uuid) {
  uuid.set_high(0);
  uuid.set_low(static_cast<std::int64_t>(id));
}

void write_snapshot_row(Transaction& transaction, Snapshot& snapshot,
                        const proto::SnapshotInfo& info) {
  if (transaction.old_server()) snapshot.created_at.reset();
  snapshot.unflushed = transaction.index();

  proto::SnapshotInfo row;
  to_uuid(snapshot.id, *row.mutable_id());
  row.set_name(snapshot.name);
  row.set_volume_name(std::string(kVolume));
  row.set_bucket_name(snapshot.bucket);
  row.set_snapshot_path(bucket_row(snapshot.bucket).substr(1));
  row.set_status(snapshot.deleted ? proto::SNAPSHOT_DELETED : proto::SNAPSHOT_ACTIVE);
  row.set_creation_time(info.has_creation_time() ? info.creation_time() : raw(transaction.time()));
  if (info.has_deletion_time()) row.set_deletion_time(info.deletion_time());
  if (snapshot.path_previous) to_uuid(*snapshot.path_previous, *row.mutable_path_previous());
  if (snapshot.global_previous) to_uuid(*snapshot.global_previous, *row.mutable_global_previous());
  row.set_deep_clean(snapshot.deep_cleaned);
  row.set_deep_cleaned_deleted_dir(snapshot.directories_cleaned);
  row.set_exclusive_size(snapshot.exclusive_key_bytes);
  row.set_directory_exclusive_size(snapshot.exclusive_directory_bytes);
  row.set_last_transaction_info(transaction_info(transaction.index()));
  if (snapshot.created_at) row.set_create_transaction_info(transaction_info(*snapshot.created_at));
  transaction.put(kSnapshotInfoTable, snapshot_row(snapshot), row.SerializeAsString());
}

proto::SnapshotInfo stored_info(Transaction& transaction, const Snapshot& snapshot) {
  return transaction.rows()
      .find<proto::SnapshotInfo>(kSnapshotInfoTable, snapshot_row(snapshot))
      .value_or(proto::SnapshotInfo());
}

}  // namespace

std::string snapshot_row(const Snapshot& snapshot) {
  const std::string row = named_row(snapshot.bucket, snapshot.name);
  return snapshot.deleted ? row + '/' + uuid_text(snapshot.id) : row;
}

void save_snapshot(Transaction& transaction, Snapshot& snapshot) {
  write_snapshot_row(transaction, snapshot, stored_info(transaction, snapshot));
}

void mark_snapshot_deleted(Transaction& transaction, Snapshot& snapshot) {
  proto::SnapshotInfo info = stored_info(transaction, snapshot);
  info.set_deletion_time(raw(transaction.time()));
  transaction.erase(kSnapshotInfoTable, snapshot_row(snapshot));
  snapshot.deleted = true;
  snapshot.deep_cleaned = false;
  snapshot.exclusive_key_bytes = snapshot.exclusive_directory_bytes = 0;
  write_snapshot_row(transaction, snapshot, info);
}

}  // namespace reclaimsim::om::impl
