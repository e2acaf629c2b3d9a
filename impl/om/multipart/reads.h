#pragma once

#include "impl/om/base/listings.h"

namespace reclaimsim::om::impl {

struct Node;

Page<ListedPart> list_parts(const Node& node, const Upload& upload, std::uint32_t after,
                            std::size_t most);

// By key, and for one key in the order in which they began. The uploads of the key
// `query.after` itself are left out, unless they began after the one with the id `after_id`.
Page<Upload> list_uploads(const Node& node, const std::string& bucket, const ListQuery& query,
                          const std::string& after_id);

}  // namespace reclaimsim::om::impl
