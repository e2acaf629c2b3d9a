// The model knows a value by its label: `v3` is what event 3 wrote, and `v3*100` the same with 100
// bytes of filler, which RocksDB gets in full. Merges join labels with '+'.
#pragma once

#include <rocksdb/compaction_filter.h>
#include <rocksdb/merge_operator.h>

#include <memory>
#include <string>
#include <string_view>

namespace reclaimsim::rocksdb_subject {

std::string bytes_of(std::string_view label);

// Bytes that no label stands for come back as a text that equals none.
std::string label_of(std::string_view bytes);

std::shared_ptr<rocksdb::MergeOperator> append_operator(bool partial);

// Changes nothing that a reader can see. It lives for ever.
const rocksdb::CompactionFilter* harmless_filter(bool rewrites);

}  // namespace reclaimsim::rocksdb_subject
