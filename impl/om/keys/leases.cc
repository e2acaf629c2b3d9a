// Lease recovery: another client shuts out the writer of an hsynced file, learns from the data
// nodes how much of it was written, and closes it. Both requests find the writer through the file.
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/sessions.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

constexpr Milliseconds kLeaseSoftLimit{60'000};

struct Lease {
  Status status = Status::ok;
  Session session = {};
  Writer writer = {};
};

Lease find_lease(const Rows& rows, std::string_view bucket_name, std::string_view path) {
  std::optional<Bucket> bucket = Bucket::find(rows, bucket_name);
  if (!bucket) return {Status::no_such_bucket};
  if (bucket->layout() == Layout::flat) return {Status::invalid_request};
  Place place = resolve(rows, *bucket, path);
  if (!place.file) return {Status::no_such_key};
  const std::string client(metadata(*place.file, kHsyncClient).value_or(""));
  if (client.empty()) return {Status::key_is_closed};
  Session session{Layout::directories, place.row + '/' + client, ClientId{std::stoull(client)}};
  std::optional<proto::KeyInfo> open_key = rows.find<proto::KeyInfo>(kOpenFileTable, session.row);
  if (!open_key) return {Status::no_such_key};
  return {
      Status::ok, std::move(session), {std::move(*open_key), std::move(bucket), std::move(place)}};
}

}  // namespace

Reply apply(Transaction& transaction, const RecoverLease& request) {
  Lease lease = find_lease(transaction.rows(), request.bucket, request.key);
  if (lease.status != Status::ok) return {lease.status};
  proto::KeyInfo& open_key = lease.writer.open_key;
  if (metadata(open_key, kLeaseRecovery)) return {};
  if (!request.force &&
      raw(transaction.time()) < open_key.modification_time() + raw(kLeaseSoftLimit))
    return {Status::lease_is_fresh};
  set_metadata(open_key, kLeaseRecovery, "true");
  touch(transaction, open_key);
  transaction.put(kOpenFileTable, lease.session.row, transaction.encode(std::move(open_key)));
  return {};
}

Reply apply(Transaction& transaction, const CommitRecovery& request) {
  Lease lease = find_lease(transaction.rows(), request.bucket, request.key);
  if (lease.status != Status::ok) return {lease.status};
  return {commit_writer(transaction, lease.writer, {lease.session, request.blocks, request.bytes}),
          lease.session};
}

}  // namespace reclaimsim::om::impl
