#include "impl/om/multipart/reads.h"

#include <set>
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/multipart/upload_rows.h"
#include "impl/om/state/node.h"

namespace reclaimsim::om::impl {

Page<ListedPart> list_parts(const Node& node, const Upload& upload, std::uint32_t after,
                            std::size_t most) {
  const std::optional<UploadRows> rows = UploadRows::find(node.rows(), upload, node.options.bug);
  if (!rows) return {Status::no_such_upload};
  Page<ListedPart> page;
  // One more than asked for tells whether the page is the last.
  for (const Part& part : rows->parts(after, most == kNoPageLimit ? most : most + 1)) {
    page.add(
        {part.number, part.key.data_size(), std::string(metadata(part.key, kEtag).value_or(""))},
        most);
  }
  return page;
}

// Rows are in the order of KEY/ID, where the uploads of "a-b" come before those of "a".
Page<Upload> list_uploads(const Node& node, const std::string& bucket, const ListQuery& query,
                          const std::string& after_id) {
  if (!Bucket::find(node.rows(), bucket)) return {Status::no_such_bucket};
  std::set<std::pair<std::string, std::string>> sorted;
  node.rows().each<proto::MultipartKeyInfo>(
      kMultipartInfoTable, named_row(bucket, query.prefix),
      [&](std::string_view /*row*/, const proto::MultipartKeyInfo& info) {
        if (info.key_name().starts_with(query.prefix))
          sorted.emplace(info.key_name(), info.upload_id());
      });
  Page<Upload> page;
  for (const auto& [key, id] : sorted) {
    if (const std::string_view common = query.common_prefix(key); !common.empty()) {
      if (common > query.after && !page.add_prefix(common, query.most)) break;
    } else if (key > query.after || (key == query.after && !after_id.empty() && id > after_id)) {
      if (!page.add({bucket, key, id}, query.most)) break;
    }
  }
  return page;
}

}  // namespace reclaimsim::om::impl
