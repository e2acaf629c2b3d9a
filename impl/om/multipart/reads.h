#pragma once

#include <optional>

#include "impl/om/base/listings.h"

namespace reclaimsim::om::impl {

struct Node;

Page<ListedPart> list_parts(const Node& node, const Upload& upload, std::uint32_t after,
                            std::size_t most);

// By key, and for one key in the order in which they began.
Page<Upload> list_uploads(const Node& node, const std::string& bucket,
                          const std::optional<Upload>& after, std::size_t most);

}  // namespace reclaimsim::om::impl
