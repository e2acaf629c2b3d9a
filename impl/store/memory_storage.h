// The same storage as RocksDB gives, in memory. Every write is durable at once, and a copy costs a
// few reference counts, because tables are shared until they change.
#pragma once

#include <cstddef>
#include <memory>

#include "impl/store/storage.h"

namespace reclaimsim::store {

std::unique_ptr<Storage> make_memory_storage(std::size_t column_count);

}  // namespace reclaimsim::store
