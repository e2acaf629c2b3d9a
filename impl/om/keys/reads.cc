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
    if (const std::string_view common =
            matches ? query.common_prefix(child_path) : std::string_view();
        !common.empty()) {
      if (common > query.after && !page.add_prefix(common, query.most)) return false;
      continue;
    }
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

// The least text above all that start with `prefix`; empty if there is none.
std::string past_all_under(std::string prefix) {
  while (prefix.ends_with('\xff')) prefix.pop_back();
  if (!prefix.empty())
    prefix.back() = static_cast<char>(static_cast<unsigned char>(prefix.back()) + 1);
  return prefix;
}

// It seeks past each common prefix, so a page costs the same however many keys lie under those.
Page<Object> list_flat(const Rows& rows, const Bucket& bucket, const ListQuery& query, Bug bug) {
  Page<Object> page;
  const std::string top = bucket.prefix(kKeyTable);
  for (std::string from = query.after + '\0'; !from.empty();) {
    std::string common;
    rows.scan(kKeyTable, top + query.prefix, top + from,
              [&](std::string_view row, std::string_view bytes) {
                const std::string_view name = row.substr(top.size());
                common = query.common_prefix(name);
                return common.empty() &&
                       page.add(to_object(std::string(name), parse<proto::KeyInfo>(bytes)),
                                query.most);
              });
    if (common.empty()) break;
    const bool is_new = common > query.after || bug == Bug::page_repeats_common_prefix;
    if (is_new && !page.add_prefix(common, query.most)) break;
    from = past_all_under(std::move(common));
  }
  return page;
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

Page<Object> list_objects(const Rows& rows, const Bucket& bucket, const ListQuery& query, Bug bug) {
  if (bucket.layout() == Layout::flat) return list_flat(rows, bucket, query, bug);
  Page<Object> page;
  list_directory(rows, bucket, bucket.id(), "", query, page);
  return page;
}

}  // namespace reclaimsim::om::impl
