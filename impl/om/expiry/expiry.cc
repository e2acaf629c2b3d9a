#include "impl/om/expiry/expiry.h"

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/sessions.h"
#include "impl/om/state/cutting.h"

namespace reclaimsim::om::impl {
namespace {

bool has_expired(const Node& node, const proto::MultipartKeyInfo& upload) {
  return upload.creation_time() + raw(node.options.upload_lifetime) <= raw(node.environment->now());
}

}  // namespace

Step step_open_key_gc(Node& node, std::vector<Session>& found, Submit submit) {
  if (!found.empty()) {
    const auto bytes = [](const Session& session) { return session.row.size(); };
    submit(node, ExpireWriters{RequestRoom(node).take(found, bytes)});
    return found.empty() ? pass_ends("expire") : pass_goes_on("expire");
  }
  for (const Layout layout : {Layout::flat, Layout::directories}) {
    node.rows().scan(open_table(layout), {}, {}, [&](std::string_view row, std::string_view bytes) {
      if (found.size() == node.options.batch_rows) return false;
      const auto key = parse<proto::KeyInfo>(bytes);
      if (!metadata(key, kUploadMark) && is_abandoned(key, node.options, node.environment->now())) {
        found.push_back(
            {layout, std::string(row), ClientId{std::stoull(std::string(leaf_of(row)))}});
      }
      return true;
    });
  }
  return found.empty() ? kIdle : pass_goes_on("scan");
}

Step step_upload_gc(Node& node, std::vector<Upload>& found, Submit submit) {
  if (!found.empty()) {
    const auto bytes = [](const Upload& upload) {
      return upload.bucket.size() + upload.key.size() + upload.id.size();
    };
    submit(node, ExpireUploads{RequestRoom(node).take(found, bytes)});
    return found.empty() ? pass_ends("expire") : pass_goes_on("expire");
  }
  node.rows().scan(kMultipartInfoTable, {}, {}, [&](std::string_view, std::string_view bytes) {
    const auto info = parse<proto::MultipartKeyInfo>(bytes);
    if (has_expired(node, info)) {
      found.push_back({info.bucket_name(), info.key_name(), info.upload_id()});
    }
    return found.size() < node.options.batch_rows;
  });
  return found.empty() ? kIdle : pass_goes_on("scan");
}

}  // namespace reclaimsim::om::impl
