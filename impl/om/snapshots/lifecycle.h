#pragma once

#include <optional>
#include <string_view>

#include "impl/om/tables/rows.h"

namespace reclaimsim::om::impl {

std::optional<SnapshotId> find_active_snapshot(const Rows& rows, std::string_view bucket,
                                               std::string_view name);

}  // namespace reclaimsim::om::impl
