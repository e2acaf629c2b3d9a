#include "impl/om/keys/buckets.h"

#include <algorithm>

#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// What Ozone writes when a limit is lifted. One that was never set reads as -2.
constexpr std::int64_t kLifted = -1;

bool within(std::int64_t limit, std::uint64_t held, std::uint64_t more) {
  return limit < 0 || more == 0 || held + more <= static_cast<std::uint64_t>(limit);
}

// What lies under deleted directories does not count: it is the directory service's to remove.
bool shows_anything(const Rows& rows, const Bucket& bucket) {
  if (bucket.layout() == Layout::flat) return rows.any(kKeyTable, bucket.prefix(kKeyTable));
  const std::string top = child_row(bucket.id(), bucket.id());
  return rows.any(kFileTable, top) || rows.any(kDirectoryTable, top);
}

// The bucket's snapshot-used, as a quota check sees it.
Usage pending_usage(const Transaction& transaction, const Bucket& bucket) {
  const Usage pending = bucket.snapshot_used();
  const Node& node = transaction.node();
  if (transaction.planted(Bug::quota_ignores_pending_keys) && !node.chain.path_tail(bucket.name()))
    return {};
  if (transaction.planted(Bug::quota_counts_purged_keys)) {
    if (const auto flushed = Bucket::find(Rows(node.active()), bucket.name(), bucket.id())) {
      return {std::max(pending.bytes, flushed->snapshot_used().bytes),
              std::max(pending.names, flushed->snapshot_used().names)};
    }
  }
  return pending;
}

// Deleted snapshots count until they are purged, so one chain never spans two buckets.
bool has_snapshots(const Transaction& transaction, const Bucket& bucket) {
  const Node& node = transaction.node();
  return node.chain.path_tail(bucket.name()) ||
         (transaction.planted(Bug::bucket_held_by_purged_snapshot) &&
          Rows(node.active()).any(kSnapshotInfoTable, bucket.prefix(kSnapshotInfoTable)));
}

}  // namespace

std::optional<Bucket> Bucket::find(const Rows& rows, std::string_view name) {
  std::optional<proto::BucketInfo> info =
      rows.find<proto::BucketInfo>(kBucketTable, bucket_row(name));
  return info ? std::optional(Bucket(std::move(*info))) : std::nullopt;
}

std::optional<Bucket> Bucket::find(const Rows& rows, std::string_view name, ObjectId id) {
  std::optional<Bucket> bucket = find(rows, name);
  if (bucket && bucket->id() != id) bucket.reset();
  return bucket;
}

bool Bucket::has_room(const Transaction& transaction, Usage more) const {
  const Usage pending = pending_usage(transaction, *this);
  return within(info_.quota_in_bytes(), used().bytes + pending.bytes, more.bytes) &&
         within(info_.quota_in_namespace(), used().names + pending.names, more.names);
}

void Bucket::set_limits(std::optional<std::uint64_t> bytes, std::optional<std::uint64_t> names) {
  info_.set_quota_in_bytes(bytes ? static_cast<std::int64_t>(*bytes) : kLifted);
  info_.set_quota_in_namespace(names ? static_cast<std::int64_t>(*names) : kLifted);
}

void Bucket::charge(Usage usage) {
  info_.set_used_bytes(info_.used_bytes() + usage.bytes);
  info_.set_used_namespace(info_.used_namespace() + usage.names);
}

void Bucket::refund(Usage usage) {
  info_.set_used_bytes(info_.used_bytes() - usage.bytes);
  info_.set_used_namespace(info_.used_namespace() - usage.names);
}

void Bucket::shift_to_snapshot_used(Usage usage) {
  refund(usage);
  info_.set_snapshot_used_bytes(info_.snapshot_used_bytes() + usage.bytes);
  info_.set_snapshot_used_namespace(info_.snapshot_used_namespace() + usage.names);
}

void Bucket::refund_snapshot_used(Usage usage) {
  info_.set_snapshot_used_bytes(info_.snapshot_used_bytes() - usage.bytes);
  info_.set_snapshot_used_namespace(info_.snapshot_used_namespace() - usage.names);
}

void Bucket::save(Transaction& transaction) {
  // Ozone requires these two. Setting them here also mends a row of release 289327c.
  info_.set_is_version_enabled(false);
  info_.set_storage_type(proto::DISK);
  transaction.put(kBucketTable, bucket_row(name()), info_.SerializeAsString());
}

Reply apply(Transaction& transaction, const CreateBucket& request) {
  if (request.bucket.empty() || request.bucket.find('/') != std::string::npos) {
    return {Status::invalid_name};
  }
  if (Bucket::find(transaction.rows(), request.bucket)) return {Status::bucket_exists};
  proto::BucketInfo info;
  info.set_volume_name(std::string(kVolume));
  info.set_bucket_name(request.bucket);
  info.set_object_id(raw(object_id(transaction.index())));
  info.set_layout(request.layout == Layout::flat ? proto::OBJECT_STORE
                                                 : proto::FILE_SYSTEM_OPTIMIZED);
  Bucket(std::move(info)).save(transaction);
  return {};
}

Reply apply(Transaction& transaction, const DeleteBucket& request) {
  const Rows& rows = transaction.rows();
  const std::optional<Bucket> bucket = Bucket::find(rows, request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  if (shows_anything(rows, *bucket) ||
      rows.any(kMultipartInfoTable, bucket->prefix(kMultipartInfoTable))) {
    return {Status::bucket_not_empty};
  }
  if (has_snapshots(transaction, *bucket)) return {Status::bucket_has_snapshots};
  transaction.erase(kBucketTable, bucket_row(request.bucket));
  return {};
}

Reply apply(Transaction& transaction, const SetQuota& request) {
  std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  bucket->set_limits(request.bytes, request.names);
  bucket->save(transaction);
  return {};
}

}  // namespace reclaimsim::om::impl
