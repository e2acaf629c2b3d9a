#include "impl/om/keys/delete.h"

#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/paths.h"
#include "impl/om/keys/versions.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

void delete_file(Transaction& transaction, Bucket& bucket, std::string_view path, Place place,
                 TxIndex died_at) {
  const Table table = key_table(bucket.layout());
  const ObjectId id{place.file->object_id()};
  DeadRow dead(transaction, bucket);
  dead.add_version(table, place.row, path, std::move(*place.file), Death::deleted, died_at);
  dead.queue(path, id);
  transaction.erase(table, std::move(place.row));
}

}  // namespace

void retire_directory(Transaction& transaction, Bucket* bucket, std::string_view bucket_name,
                      const std::string& row, std::string_view path, std::optional<TxIndex> died_at,
                      StoreId store) {
  const auto directory = transaction.rows().find<proto::DirectoryInfo>(kDirectoryTable, row);
  if (!directory) return;
  proto::KeyInfo dead = new_key(transaction, bucket_name, path, ObjectId{directory->parent_id()});
  dead.set_object_id(directory->object_id());
  dead.set_is_file(false);
  // Not for the directory's own sake: its files died now too, whenever they are expanded.
  if (died_at) dead.set_seq_num_max(raw(*died_at));
  store::Change change{kDeletedDirectoryTable, with_id(row, directory->object_id()),
                       transaction.encode(std::move(dead))};
  transaction.add_pending(store, std::move(change));
  if (bucket != nullptr) bucket->shift_to_snapshot_used({.names = 1});
}

Reply apply(Transaction& transaction, const DeleteKey& request) {
  std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  Place place = resolve(transaction.rows(), *bucket, request.key);
  if (!place.file) return {place.directory ? Status::not_a_file : Status::no_such_key};
  delete_file(transaction, *bucket, request.key, std::move(place), transaction.index());
  bucket->save(transaction);
  return {};
}

Reply apply(Transaction& transaction, const DeleteKeys& request) {
  std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  Reply reply;
  for (const std::string& key : request.keys) {
    Place place = resolve(transaction.rows(), *bucket, key);
    if (!place.file) continue;
    const TxIndex died_at = transaction.planted(Bug::batch_delete_stale_index)
                                ? TxIndex{place.file->update_id()}
                                : transaction.index();
    delete_file(transaction, *bucket, key, std::move(place), died_at);
    ++reply.count;
  }
  bucket->save(transaction);
  return reply;
}

Reply apply(Transaction& transaction, const DeleteDirectory& request) {
  std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  const Place place = resolve(transaction.rows(), *bucket, request.path);
  if (!place.directory) return {Status::no_such_directory};
  retire_directory(transaction, &*bucket, request.bucket, place.row, request.path,
                   transaction.index(), {});
  transaction.erase(kDirectoryTable, place.row);
  bucket->save(transaction);
  return {};
}

}  // namespace reclaimsim::om::impl
