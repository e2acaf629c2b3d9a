// Storage on RocksDB: a column is a column family, and a checkpoint shares files by hard links.
#pragma once

#include <memory>

#include "impl/store/rocks_options.h"
#include "impl/store/storage.h"

namespace reclaimsim::store {

std::unique_ptr<Storage> make_rocks_storage(RocksOptions options);

}  // namespace reclaimsim::store
