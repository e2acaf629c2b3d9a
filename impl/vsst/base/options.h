#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "impl/vsst/base/bugs.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class Env;
}

namespace reclaimsim::vsst {

inline constexpr std::size_t kMaxLevels = 7;

struct Options {
  rocksdb::Env* env = nullptr;  // null means the real file system

  std::size_t levels = kMaxLevels;  // at least 2; a store cannot reopen with fewer than it uses
  std::uint64_t memtable_bytes = 4 << 20;  // a write first flushes a memtable this large
  std::uint64_t table_bytes = 2 << 20;     // a compaction cuts its output here
  std::uint64_t block_bytes = 4096;        // the grain of reads and of size estimates
  std::size_t open_readers = 256;
  std::size_t manifest_edits = 1000;  // the manifest is rewritten after this many

  std::size_t level0_tables = 4;          // level 0 is compacted when it holds this many
  std::uint64_t level1_bytes = 16 << 20;  // a deeper level, when it outgrows its share
  std::uint64_t level_growth = 10;        // each level's share over that of the one above
  std::uint64_t min_live_percent = 50;    // a backing file with less in use is rewritten

  // Limits that keep small virtual tables from littering the tree. Excise ignores them.
  std::uint32_t max_splits = 8;          // cuts in one table's ancestry; 0 turns splitting off
  std::uint64_t split_min_bytes = 0;     // a smaller ingested file splits nothing
  std::uint64_t split_min_percent = 50;  // nor does one below this share of the table in its way

  // What remains of a cut table reaches up to the cut, whether it has keys there or not. That
  // spares reading the file, and leaves virtual tables wider than their keys, or with none.
  bool loose_remnants = false;

  Bug bug = Bug::none;

  // Told the name of each rare situation that the code handles.
  std::function<void(std::string_view)> on_situation = {};

  void notice(std::string_view situation) const {
    if (on_situation) on_situation(situation);
  }
};

}  // namespace reclaimsim::vsst
