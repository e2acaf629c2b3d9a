// In 11.8.1, an atomic flush takes its families in the order of a hash table of their addresses.
// So those objects get addresses that fall into one bucket of any small table, and the order is
// then the same whatever the heap has held before.
#pragma once

#include <cstddef>
#include <span>

namespace reclaimsim::rocksdb_subject {

// For `new`, called from `caller`. Null unless RocksDB is making a column family there.
void* take_family_slot(std::size_t size, const void* caller);

// Empty unless `memory` is a slot.
std::span<std::byte> family_slot_at(void* memory);

void release_family_slot(void* memory);

}  // namespace reclaimsim::rocksdb_subject
