// The changes that leave a version as it is: renames and tags.
#include <algorithm>
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/paths.h"
#include "impl/om/keys/versions.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// The fallback looks for an object in the newest snapshot under the row that it had there, which is
// the one before its first rename since.
void remember_old_row(Transaction& transaction, const Bucket& bucket, std::uint64_t object,
                      const std::string& old_row) {
  const Node& node = transaction.node();
  if (!node.chain.path_tail(bucket.name())) return;
  std::string row = with_id(bucket_row(bucket.name()), object);
  const Rows rows =
      node.planted(Bug::rename_check_misses_cache) ? Rows(node.active()) : transaction.rows();
  if (rows.get(kRenamedTable, row)) return transaction.probe(probe::kRenamedAgain);
  transaction.put(kRenamedTable, std::move(row), old_row);
}

void touch_directory(Transaction& transaction, const std::string& row) {
  auto directory = transaction.rows().find<proto::DirectoryInfo>(kDirectoryTable, row);
  if (!directory) return;
  directory->set_update_id(raw(transaction.index()));
  directory->set_modification_time(raw(transaction.time()));
  transaction.put(kDirectoryTable, row, directory->SerializeAsString());
}

Status check_rename(const Place& from, const Place& to) {
  if (!from.file && !from.directory) return Status::no_such_key;
  if (to.status == Status::invalid_name) return Status::invalid_name;
  if (to.file || to.directory) return Status::key_exists;
  if (from.file && metadata(*from.file, kHsyncClient)) return Status::key_is_open;
  if (to.row.empty()) return Status::no_such_directory;
  const bool into_itself =
      from.directory && std::find(to.ancestors.begin(), to.ancestors.end(),
                                  ObjectId{from.directory->object_id()}) != to.ancestors.end();
  return into_itself ? Status::invalid_request : Status::ok;
}

}  // namespace

Reply apply(Transaction& transaction, const RenameKey& request) {
  const std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  Place from = resolve(transaction.rows(), *bucket, request.from);
  const Place to = resolve(transaction.rows(), *bucket, request.to);
  if (const Status status = check_rename(from, to); status != Status::ok) return {status};

  if (!from.parent_row.empty()) touch_directory(transaction, from.parent_row);
  if (!to.parent_row.empty()) touch_directory(transaction, to.parent_row);
  if (from.directory) {
    transaction.probe(probe::kDirectoryRenamed);
    proto::DirectoryInfo& directory = *from.directory;
    remember_old_row(transaction, *bucket, directory.object_id(), from.row);
    directory.set_name(std::string(leaf_of(request.to)));
    directory.set_parent_id(raw(to.parent()));
    directory.set_update_id(raw(transaction.index()));
    directory.set_modification_time(raw(transaction.time()));
    transaction.erase(kDirectoryTable, from.row);
    transaction.put(kDirectoryTable, to.row, directory.SerializeAsString());
    return {};
  }
  proto::KeyInfo& key = *from.file;
  remember_old_row(transaction, *bucket, key.object_id(), from.row);
  key.set_key_name(request.to);
  key.set_parent_id(raw(to.parent()));
  change_metadata_only(transaction, key);
  transaction.erase(key_table(bucket->layout()), from.row);
  put_live_key(transaction, bucket->layout(), to.row, std::move(key));
  return {};
}

Reply apply(Transaction& transaction, const TagKey& request) {
  const std::optional<Bucket> bucket = Bucket::find(transaction.rows(), request.bucket);
  if (!bucket) return {Status::no_such_bucket};
  Place place = resolve(transaction.rows(), *bucket, request.key);
  if (!place.file) return {place.directory ? Status::not_a_file : Status::no_such_key};
  set_metadata(*place.file, kUserTag, request.tag);
  change_metadata_only(transaction, *place.file);
  put_live_key(transaction, bucket->layout(), place.row, std::move(*place.file));
  return {};
}

}  // namespace reclaimsim::om::impl
