#include "impl/om/keys/sessions.h"

#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/versions.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// What the client had published stays, as a closed key; the rest of its blocks go.
void expire_writer(Transaction& transaction, const Session& session) {
  const Rows& rows = transaction.rows();
  std::optional<proto::KeyInfo> open_key =
      rows.find<proto::KeyInfo>(open_table(session.layout), session.row);
  if (!open_key || !is_abandoned(*open_key, transaction.node().options, transaction.time())) return;
  transaction.probe(probe::kOpenKeyExpired);
  std::string row = session.row.substr(0, session.row.rfind('/'));
  std::optional<proto::KeyInfo> key = rows.find<proto::KeyInfo>(key_table(session.layout), row);
  if (key && published_by(*key, session)) {
    transaction.probe(probe::kHsyncKeyAbandoned);
    drop_first_blocks(*open_key, locations(*key).size());
    erase_metadata(*key, kHsyncClient);
    continue_version(transaction, *key);
    put_live_key(transaction, session.layout, std::move(row), std::move(*key));
  }
  const std::string path = with_id(open_key->key_name(), raw(session.client));
  const ObjectId bucket_id =
      session.layout == Layout::flat ? ObjectId{open_key->parent_id()} : bucket_id_in(session.row);
  DeadRow dead(transaction, open_key->bucket_name(), bucket_id, nullptr);
  dead.add_unseen(std::move(*open_key));
  dead.queue(path, object_id(transaction.index()));
  transaction.erase(open_table(session.layout), session.row);
}

}  // namespace

Session open_session(Transaction& transaction, Layout layout, std::string row, proto::KeyInfo key) {
  const ClientId client{raw(transaction.index())};
  Session session{layout, with_id(std::move(row), raw(client)), client};
  transaction.put(open_table(layout), session.row, transaction.encode(std::move(key)));
  return session;
}

std::optional<Writer> find_writer(const Rows& rows, const Session& session) {
  std::optional<proto::KeyInfo> key =
      rows.find<proto::KeyInfo>(open_table(session.layout), session.row);
  if (!key || metadata(*key, kDeletedHsync) || metadata(*key, kOverwrittenHsync)) return {};
  Writer writer{.open_key = std::move(*key)};
  if (is_multipart(writer.open_key)) return writer;
  writer.bucket = Bucket::find(rows, writer.open_key.bucket_name());
  if (!writer.bucket) return {};
  writer.place = resolve(rows, *writer.bucket, writer.open_key.key_name());
  if (writer.place.row.empty() || raw(writer.place.parent()) != writer.open_key.parent_id())
    return {};
  return writer;
}

bool is_abandoned(const proto::KeyInfo& open_key, const Options& options, Milliseconds now) {
  const bool leased = metadata(open_key, kHsyncClient) && !metadata(open_key, kDeletedHsync) &&
                      !metadata(open_key, kOverwrittenHsync);
  const std::uint64_t since = leased ? open_key.modification_time() : open_key.creation_time();
  return since + raw(options.open_key_lifetime) <= raw(now);
}

bool published_by(const proto::KeyInfo& key, const Session& session) {
  return metadata(key, kHsyncClient) == leaf_of(session.row);
}

Reply apply(Transaction& transaction, const OpenKey& request) {
  std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  Place place = resolve(transaction.rows(), *bucket, request.key);
  if (place.refusal_to_write() != Status::ok) return {place.refusal_to_write()};
  if (!bucket->has_room(transaction, {request.expected_bytes, place.missing.size() + 1})) {
    return {Status::quota_exceeded};
  }
  make_parents(transaction, *bucket, request.key, place);
  proto::KeyInfo key = new_key(transaction, request.bucket, request.key, place.parent());
  if (place.file && transaction.planted(Bug::open_clones_object_id)) {
    key.set_object_id(place.file->object_id());
  }
  return {.session = open_session(transaction, bucket->layout(), place.row, std::move(key))};
}

Reply apply(Transaction& transaction, const AllocateBlocks& request) {
  std::optional<Writer> writer = find_writer(transaction.rows(), request.session);
  if (!writer) return {Status::no_such_writer};
  if (metadata(writer->open_key, kLeaseRecovery)) return {Status::under_recovery};
  for (const BlockId block : request.blocks) add_block(writer->open_key, block);
  touch(transaction, writer->open_key);
  transaction.put(open_table(request.session.layout), request.session.row,
                  transaction.encode(std::move(writer->open_key)));
  return {};
}

Reply apply(Transaction& transaction, const ExpireWriters& request) {
  for (const Session& session : request.sessions) expire_writer(transaction, session);
  return {};
}

}  // namespace reclaimsim::om::impl
