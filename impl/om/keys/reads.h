// Get and list, the same for the active store and for a snapshot.
#pragma once

#include <string_view>

#include "impl/om/base/bugs.h"
#include "impl/om/base/listings.h"
#include "impl/om/keys/buckets.h"

namespace reclaimsim::om::impl {

// One item, or a refusal.
Page<Object> get_object(const Rows& rows, const Bucket& bucket, std::string_view path);

// Files and directories at every depth, in the byte order of their paths.
Page<Object> list_objects(const Rows& rows, const Bucket& bucket, const ListQuery& query,
                          Bug bug = Bug::none);

Object to_object(std::string path, const proto::KeyInfo& key);

}  // namespace reclaimsim::om::impl
