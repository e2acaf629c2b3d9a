// A snapshot's four requests: create, mark deleted, move its pending rows on, and purge.
#include "impl/om/snapshots/lifecycle.h"

#include <utility>

#include "impl/om/keys/buckets.h"
#include "impl/om/snapshots/snapshot_row.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// The checkpoint is cut just before this transaction is committed, so it has these rows. They go
// from the active store now, not at that flush, so that no request in between can see them.
void hand_over_pending_rows(Transaction& transaction, const Bucket& bucket) {
  store::Batch deletions;
  for (const Table table : kPendingTables) {
    transaction.rows().scan(table, bucket.prefix(table), {},
                            [&](std::string_view row, std::string_view /*value*/) {
                              deletions.push_back({table, std::string(row), {}});
                              return true;
                            });
  }
  for (store::Change& deletion : deletions) transaction.write_pending({}, std::move(deletion));
}

// Its predecessors have changed, so what it retains must be decided again.
void reopen_deep_clean(Transaction& transaction, Snapshot& snapshot) {
  const Bucket bucket = Bucket::find(transaction.rows(), snapshot.bucket).value();
  snapshot.deep_cleaned = false;
  snapshot.directories_cleaned = bucket.layout() == Layout::flat;
  save_snapshot(transaction, snapshot);
}

}  // namespace

std::optional<SnapshotId> find_active_snapshot(const Rows& rows, std::string_view bucket,
                                               std::string_view name) {
  const auto info = rows.find<proto::SnapshotInfo>(kSnapshotInfoTable, named_row(bucket, name));
  if (!info || info->status() != proto::SNAPSHOT_ACTIVE) return std::nullopt;
  return to_snapshot(*info).id;
}

Reply apply(Transaction& transaction, const CreateSnapshot& request) {
  const std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  if (request.name.empty() || request.name.find('/') != std::string::npos) {
    return {Status::invalid_name};
  }
  if (find_active_snapshot(transaction.rows(), request.bucket, request.name)) {
    return {Status::snapshot_exists};
  }
  SnapshotChain& chain = transaction.node().chain;
  if (chain.snapshots.size() >= transaction.node().options.most_snapshots)
    return {Status::too_many_snapshots};
  Snapshot snapshot{.id = SnapshotId{raw(transaction.index())},
                    .bucket = request.bucket,
                    .name = request.name,
                    .created_at = transaction.index(),
                    .path_previous = chain.path_tail(request.bucket),
                    .global_previous = chain.global_tail,
                    .directories_cleaned = bucket->layout() == Layout::flat};
  save_snapshot(transaction, snapshot);
  transaction.staged().creates = snapshot.id;
  chain.append(std::move(snapshot));
  chain.last_create = transaction.index();
  transaction.put(kMetaTable, std::string(kLastSnapshotCreateRow),
                  transaction_info(transaction.index()));
  hand_over_pending_rows(transaction, *bucket);
  return {};
}

Reply apply(Transaction& transaction, const DeleteSnapshot& request) {
  const std::optional<SnapshotId> id =
      find_active_snapshot(transaction.rows(), request.bucket, request.name);
  if (!id) return {Status::no_such_snapshot};
  mark_snapshot_deleted(transaction, transaction.node().chain.snapshots.at(*id));
  return {};
}

// Rows move as bytes, so intervals move unchanged. A rename row replaces the successor's: it has
// the older name, which is the one that the new predecessor knows.
Reply apply(Transaction& transaction, const MoveRows& request) {
  const StoreId successor = transaction.node().chain.snapshots.at(request.from).path_next;
  transaction.probe(successor ? probe::kMovedToSnapshot : probe::kMovedToActive);
  for (store::Change change : request.rows) {
    if (change.column == kDeletedTable && transaction.old_server()) {
      change.value = transaction.encode(parse<proto::RepeatedKeyInfo>(*change.value));
    }
    transaction.write_pending(successor, std::move(change));
  }
  for (const store::Change& change : request.rows) {
    transaction.write_pending(request.from, {change.column, change.key, {}});
  }
  return {};
}

Reply apply(Transaction& transaction, const PurgeSnapshot& request) {
  SnapshotChain& chain = transaction.node().chain;
  const Snapshot gone = chain.snapshots.at(request.snapshot);
  transaction.probe(probe::kSnapshotPurged);
  if (gone.global_next) {
    Snapshot& next = chain.snapshots.at(*gone.global_next);
    next.global_previous = transaction.planted(Bug::global_link_from_bucket_link)
                               ? gone.path_previous
                               : gone.global_previous;
    save_snapshot(transaction, next);
  }
  if (gone.path_next) {
    Snapshot& next = chain.snapshots.at(*gone.path_next);
    next.path_previous = gone.path_previous;
    reopen_deep_clean(transaction, next);
    // The one after works out the exclusive size of `next`, which may have grown.
    if (next.path_next) reopen_deep_clean(transaction, chain.snapshots.at(*next.path_next));
  }
  transaction.erase(kSnapshotInfoTable, snapshot_row(gone));
  chain.remove(gone.id);
  transaction.staged().purges = gone.id;
  transaction.staged().purged_successor = gone.path_next;
  return {};
}

}  // namespace reclaimsim::om::impl
