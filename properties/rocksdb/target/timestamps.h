// User-defined timestamps: eight bytes after each key, of which the greatest comes first.
#pragma once

#include <rocksdb/comparator.h>

#include <cstdint>
#include <deque>

namespace reclaimsim::rocksdb_subject {

const rocksdb::Comparator* timestamp_comparator();

// Later than any other. It lives for ever.
const rocksdb::Slice* end_of_time();

std::uint64_t number_in(const rocksdb::Slice* timestamp);

class Timestamps {
 public:
  // Later than all before it. RocksDB keeps the pointer, which lasts as long as this does.
  const rocksdb::Slice* next();

 private:
  std::deque<std::uint64_t> numbers_;
  std::deque<rocksdb::Slice> slices_;
};

}  // namespace reclaimsim::rocksdb_subject
