#include "impl/om/keys/reads.h"

#include <map>
#include <utility>
#include <variant>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/paths.h"

namespace reclaimsim::om::impl {
namespace {

// Rows are in the order of bare names, but "d/" sorts after "d-1", so each directory is sorted
// again. Returns whether the page has room left.
bool list_directory(const Rows& rows, const Bucket& bucket, ObjectId directory,
                    const std::string& path, const ListQuery& query, Page<Object>& page) {
  std::map<std::string, std::variant<Object, ObjectId>> children;
  const std::string prefix = child_row(bucket.id(), directory);
  rows.each<proto::KeyInfo>(kFileTable, prefix, [&](std::string_view, const proto::KeyInfo& file) {
    children.emplace(path + file.key_name(), to_object(path + file.key_name(), file));
  });
  rows.each<proto::DirectoryInfo>(
      kDirectoryTable, prefix, [&](std::string_view, const proto::DirectoryInfo& child) {
        children.emplace(path + child.name() + '/', ObjectId{child.object_id()});
      });

  for (auto& [child_path, child] : children) {
    const bool matches = child_path.starts_with(query.prefix);
    const bool late_enough = child_path > query.after;
    const ObjectId* subdirectory = std::get_if<ObjectId>(&child);
    if (matches && late_enough &&
        !page.add(subdirectory == nullptr ? std::move(std::get<Object>(child)) : Object{child_path},
                  query.most)) {
      return false;
    }
    if (subdirectory != nullptr && (matches || query.prefix.starts_with(child_path)) &&
        (late_enough || query.after.starts_with(child_path)) &&
        !list_directory(rows, bucket, *subdirectory, child_path, query, page)) {
      return false;
    }
  }
  return true;
}

}  // namespace

Object to_object(std::string path, const proto::KeyInfo& key) {
  return {std::move(path), key.data_size(), block_ids(key),
          std::string(metadata(key, kUserTag).value_or(""))};
}

Page<Object> get_object(const Rows& rows, const Bucket& bucket, std::string_view path) {
  const Place place = resolve(rows, bucket, path);
  if (place.file) return {.items = {to_object(std::string(path), *place.file)}};
  return {place.directory ? Status::not_a_file : Status::no_such_key};
}

Page<Object> list_objects(const Rows& rows, const Bucket& bucket, const ListQuery& query) {
  Page<Object> page;
  if (bucket.layout() == Layout::directories) {
    list_directory(rows, bucket, bucket.id(), "", query, page);
    return page;
  }
  const std::string top = bucket.prefix(kKeyTable);
  rows.scan(kKeyTable, top + query.prefix, top + query.after + '\0',
            [&](std::string_view row, std::string_view bytes) {
              return page.add(
                  to_object(std::string(row.substr(top.size())), parse<proto::KeyInfo>(bytes)),
                  query.most);
            });
  return page;
}

}  // namespace reclaimsim::om::impl
