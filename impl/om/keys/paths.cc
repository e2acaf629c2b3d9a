#include "impl/om/keys/paths.h"

#include <algorithm>

#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// Empty if the path is not valid in a directory bucket.
std::vector<std::string_view> split_path(std::string_view path) {
  std::vector<std::string_view> names;
  for (std::size_t start = 0; start <= path.size();) {
    const std::size_t end = std::min(path.find('/', start), path.size());
    const std::string_view name = path.substr(start, end - start);
    if (name.empty() || name == "." || name == "..") return {};
    names.push_back(name);
    start = end + 1;
  }
  if (names.size() > kObjectsPerTransaction) names.clear();
  return names;
}

}  // namespace

Place resolve(const Rows& rows, const Bucket& bucket, std::string_view path) {
  Place place{.ancestors = {bucket.id()}};
  if (bucket.layout() == Layout::flat) {
    if (path.empty()) return {.status = Status::invalid_name};
    place.row = named_row(bucket.name(), path);
    place.file = rows.find<proto::KeyInfo>(kKeyTable, place.row);
    return place;
  }

  const std::vector<std::string_view> names = split_path(path);
  if (names.empty()) return {.status = Status::invalid_name};
  for (auto name = names.begin(); name + 1 != names.end(); ++name) {
    std::string row = child_row(bucket.id(), place.parent(), *name);
    const auto directory = rows.find<proto::DirectoryInfo>(kDirectoryTable, row);
    if (!directory) {
      if (rows.get(kFileTable, row)) place.status = Status::not_a_directory;
      place.missing.assign(name, names.end() - 1);
      return place;
    }
    place.ancestors.push_back(ObjectId{directory->object_id()});
    place.parent_row = std::move(row);
  }
  place.row = child_row(bucket.id(), place.parent(), names.back());
  place.file = rows.find<proto::KeyInfo>(kFileTable, place.row);
  if (!place.file) place.directory = rows.find<proto::DirectoryInfo>(kDirectoryTable, place.row);
  return place;
}

void put_directory(Transaction& transaction, const Bucket& bucket, ObjectId parent,
                   std::string_view name, ObjectId id) {
  proto::DirectoryInfo directory;
  directory.set_name(std::string(name));
  directory.set_creation_time(raw(transaction.time()));
  directory.set_modification_time(raw(transaction.time()));
  directory.set_object_id(raw(id));
  directory.set_update_id(raw(transaction.index()));
  directory.set_parent_id(raw(parent));
  transaction.put(kDirectoryTable, child_row(bucket.id(), parent, name),
                  directory.SerializeAsString());
}

void make_parents(Transaction& transaction, Bucket& bucket, std::string_view path, Place& place) {
  if (place.missing.empty()) return;
  std::uint64_t made = 0;
  for (const std::string_view name : place.missing) {
    // Offset 0 is the file's.
    const ObjectId id = object_id(transaction.index(), ++made);
    put_directory(transaction, bucket, place.parent(), name, id);
    place.ancestors.push_back(id);
  }
  place.missing.clear();
  place.row = child_row(bucket.id(), place.parent(), leaf_of(path));
  bucket.charge({.names = made});
  bucket.save(transaction);
}

std::string live_row(const Bucket& bucket, const proto::KeyInfo& key) {
  if (bucket.layout() == Layout::flat) return named_row(bucket.name(), key.key_name());
  return child_row(bucket.id(), ObjectId{key.parent_id()}, leaf_of(key.key_name()));
}

void put_live_key(Transaction& transaction, Layout layout, std::string row, proto::KeyInfo key) {
  if (layout == Layout::directories) key.set_key_name(std::string(leaf_of(row)));
  transaction.put(key_table(layout), std::move(row), transaction.encode(std::move(key)));
}

}  // namespace reclaimsim::om::impl
