// Reading and writing single SST files.
#pragma once

#include <memory>
#include <string>

#include "impl/store/rocks_context.h"
#include "impl/store/table_files.h"

namespace reclaimsim::store {

FileKeys read_sst_keys(const RocksContext& context, const std::string& path,
                       const std::string& prefix);

std::unique_ptr<TableWriter> make_sst_writer(const RocksContext& context, Column column,
                                             const std::string& path);

}  // namespace reclaimsim::store
