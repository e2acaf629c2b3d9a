#include "impl/om/reclaim/pass.h"

#include "impl/om/keys/buckets.h"
#include "impl/om/snapshots/snapshot_row.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// A deleted predecessor is not stepped over: until it is purged it may hold rename rows, without
// which a lookup in the snapshot before it would use the wrong name.
std::optional<SnapshotId> predecessor(const Node& node, StoreId store, std::string_view bucket) {
  std::optional<SnapshotId> previous = node.chain.previous(store, bucket);
  while (node.planted(Bug::gc_skips_undrained_snapshot) && previous &&
         node.chain.find(previous)->deleted) {
    previous = node.chain.previous(previous, bucket);
  }
  return previous;
}

Predecessors predecessors_of(const Node& node, StoreId store, std::string_view bucket) {
  Predecessors found{.previous = predecessor(node, store, bucket)};
  if (found.previous) found.before_previous = predecessor(node, found.previous, bucket);
  return found;
}

CreateIndexes create_indexes_of(const Node& node, SnapshotId tail) {
  std::vector<TxIndex> indexes;
  for (const Snapshot* snapshot = node.chain.find(tail); snapshot != nullptr;
       snapshot = node.chain.find(snapshot->path_previous)) {
    if (snapshot->deleted && node.planted(Bug::deleted_snapshot_forces_fallback)) return {};
    if (snapshot->deleted) continue;
    if (snapshot->created_at) {
      indexes.push_back(*snapshot->created_at);
    } else if (!node.planted(Bug::legacy_snapshot_ignored)) {
      return std::nullopt;
    }
  }
  return std::vector<TxIndex>(indexes.rbegin(), indexes.rend());
}

// Nothing is recorded about a deleted snapshot.
bool is_active(const Node& node, std::optional<SnapshotId> id) {
  const Snapshot* snapshot = node.chain.find(id);
  return snapshot != nullptr && !snapshot->deleted;
}

std::uint64_t& exclusive_bytes(Snapshot& snapshot, Cleaning cleaning) {
  return cleaning == Cleaning::keys ? snapshot.exclusive_key_bytes
                                    : snapshot.exclusive_directory_bytes;
}

}  // namespace

bool lock_for_cleaning(Node& node, Service service, SnapshotId snapshot) {
  if (service == Service::deep_clean && node.planted(Bug::deep_clean_without_gc_lock)) return true;
  const Predecessors before = predecessors_of(node, snapshot, node.chain.find(snapshot)->bucket);
  return node.locks.try_take(
      {{service, before.before_previous}, {service, before.previous}, {service, snapshot}});
}

void capture(Node& node, Service service, Pass& pass) {
  const SnapshotChain& chain = node.chain;
  if (const Snapshot* snapshot = chain.find(pass.stamp.store)) {
    pass.stamp.previous = snapshot->path_previous;
    pass.predecessors[snapshot->bucket] = predecessors_of(node, snapshot->id, snapshot->bucket);
    return;
  }
  pass.stamp.previous = chain.global_tail;
  pass.stamp.last_create = chain.last_create;
  for (const auto& [bucket, tail] : chain.path_tails) {
    Predecessors& before = pass.predecessors[bucket] = predecessors_of(node, {}, bucket);
    before.locked_out =
        !node.locks.try_take({{service, before.before_previous}, {service, before.previous}});
  }
}

void list_active_snapshots(const Node& node, Pass& pass) {
  const Snapshot* cleaned = node.chain.find(pass.stamp.store);
  for (const auto& [bucket, tail] : node.chain.path_tails) {
    if (cleaned == nullptr || cleaned->bucket == bucket) {
      pass.create_indexes[bucket] = create_indexes_of(node, tail);
    }
  }
}

std::string pass_prefix(const Node& node, const Pass& pass, Table table) {
  const Snapshot* snapshot = node.chain.find(pass.stamp.store);
  if (snapshot == nullptr) return {};
  return Bucket::find(node.rows(), snapshot->bucket).value().prefix(table);
}

bool chain_unchanged(const Node& node, const ChainStamp& stamp) {
  if (stamp.store) {
    const Snapshot* snapshot = node.chain.find(stamp.store);
    return snapshot != nullptr && snapshot->path_previous == stamp.previous;
  }
  if (stamp.previous != node.chain.global_tail) return false;
  if (stamp.last_create == node.chain.last_create) return true;
  node.probe(probe::kSnapshotCameAndWent);
  return node.planted(Bug::chain_checked_by_id_only);
}

bool may_proceed(const Node& node, const ChainStamp& stamp) {
  return chain_unchanged(node, stamp) || node.planted(Bug::chain_check_result_ignored);
}

std::optional<PublishClean> result_to_publish(const Node& node, const Pass& pass,
                                              Cleaning cleaning) {
  if (pass.left_undecided) return std::nullopt;
  PublishClean result{.stamp = pass.stamp, .cleaning = cleaning};
  for (const auto& [bucket, before] : pass.predecessors) {
    const Snapshot* previous = node.chain.find(before.previous);
    if (previous == nullptr || previous->deleted || before.locked_out) continue;
    const std::uint64_t recorded = cleaning == Cleaning::keys ? previous->exclusive_key_bytes
                                                              : previous->exclusive_directory_bytes;
    if (recorded != before.exclusive_bytes)
      result.sizes.push_back({previous->id, before.exclusive_bytes});
  }
  if (!is_active(node, pass.stamp.store) && result.sizes.empty()) return std::nullopt;
  return result;
}

// A pass over a snapshot is guarded by its locks. Nothing locks out a new snapshot, which takes
// rows away from under a pass over the active store and so spoils its totals.
Reply apply(Transaction& transaction, const PublishClean& request) {
  Node& node = transaction.node();
  if (!request.stamp.store && !chain_unchanged(node, request.stamp)) return {Status::chain_changed};
  for (const ExclusiveSize& size : request.sizes) {
    if (!is_active(node, size.snapshot)) continue;
    transaction.probe(probe::kExclusiveSizePublished);
    Snapshot& snapshot = node.chain.snapshots.at(size.snapshot);
    exclusive_bytes(snapshot, request.cleaning) = size.bytes;
    save_snapshot(transaction, snapshot);
  }
  if (is_active(node, request.stamp.store)) {
    Snapshot& snapshot = node.chain.snapshots.at(*request.stamp.store);
    (request.cleaning == Cleaning::keys ? snapshot.deep_cleaned : snapshot.directories_cleaned) =
        true;
    save_snapshot(transaction, snapshot);
  }
  return {};
}

}  // namespace reclaimsim::om::impl
