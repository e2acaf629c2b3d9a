#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "impl/om/keys/buckets.h"

namespace reclaimsim::om::impl {

// Queues the directory at `row` of the active store in the deletedDirectoryTable of `store`. What
// is below it stays where it is, out of reach, until the directory service expands it. `bucket` is
// null once the bucket is gone.
void retire_directory(Transaction& transaction, Bucket* bucket, std::string_view bucket_name,
                      const std::string& row, std::string_view path, std::optional<TxIndex> died_at,
                      StoreId store);

}  // namespace reclaimsim::om::impl
