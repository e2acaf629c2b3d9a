// Takes the heap's history out of a run.
#pragma once

namespace reclaimsim::rocksdb_subject {

// Neither of these does anything under the address sanitizer, which sees to both.

// While this is on, `delete` overwrites a small object and keeps it from reuse for a long while, so
// that a use after free goes wrong, and always in the same way.
void fill_freed_memory(bool is_on);

// From now on in this process, that is on, and malloc_usable_size() gives the size that `new` was
// asked for, since RocksDB fills its memtables and caches by it.
void make_heap_steady();

}  // namespace reclaimsim::rocksdb_subject
