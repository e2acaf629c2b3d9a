// Takes the heap's history out of a run.
#pragma once

namespace reclaimsim::rocksdb_subject {

// From now on in this process, malloc_usable_size() gives the size that `new` was asked for, since
// RocksDB fills its memtables and caches by it. And `delete` overwrites a small object and keeps it
// from reuse for a long while, so that a use after free goes wrong, and always in the same way.
// Does nothing under the address sanitizer, which sees to both.
void make_heap_steady();

}  // namespace reclaimsim::rocksdb_subject
