// The values of compactionLogTable.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "impl/om/base/ids.h"
#include "impl/store/storage.h"
#include "impl/store/table_files.h"

namespace reclaimsim::om::impl {

std::string encode_compaction(const store::Compaction& compaction, Milliseconds time);
// Also of a row that release 289327c wrote. Throws store::StoreError.
store::Compaction decode_compaction(std::string_view bytes);
// Oldest first.
std::vector<store::Compaction> logged_compactions(const store::Database& database);

}  // namespace reclaimsim::om::impl
