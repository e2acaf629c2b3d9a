#include "impl/store/rocks_context.h"

#include <fmt/core.h>
#include <rocksdb/cache.h>
#include <rocksdb/env.h>
#include <rocksdb/filter_policy.h>
#include <rocksdb/table.h>
#include <rocksdb/version.h>

#include <algorithm>
#include <utility>

#include "impl/store/tombstones.h"

namespace reclaimsim::store {
namespace {

class QuietLogger final : public rocksdb::Logger {
 public:
  QuietLogger() : Logger(rocksdb::InfoLogLevel::NUM_INFO_LOG_LEVELS) {}
  using Logger::Logv;
  void Logv(const char* /*format*/, va_list /*arguments*/) override {}
};

// Constructing these builds a block cache, so it is done once.
const rocksdb::ColumnFamilyOptions& default_column_options() {
  static const rocksdb::ColumnFamilyOptions kDefaults;
  return kDefaults;
}

}  // namespace

RocksContext::RocksContext(RocksOptions chosen)
    : options(std::move(chosen)),
      plain(default_column_options()),
      tracked(default_column_options()) {
  if (options.env == nullptr) options.env = rocksdb::Env::Default();
  database.env = options.env;
  database.avoid_flush_during_shutdown = true;
  // After an error the server stops and recovers; RocksDB must not try on its own.
  database.max_bgerror_resume_count = 0;
  database.info_log = std::make_shared<QuietLogger>();

  // A compacted snapshot gains a level 0 file for each predecessor, and must never stall for that.
  constexpr int kNever = 1 << 20;
  plain.level0_slowdown_writes_trigger = kNever;
  plain.level0_stop_writes_trigger = kNever;
  plain.disable_auto_compactions = true;
  plain.compression = rocksdb::kNoCompression;
  plain.target_file_size_base = options.sst_bytes;

  rocksdb::BlockBasedTableOptions table;
  table.block_size = std::min<std::uint64_t>(table.block_size, options.sst_bytes);
  table.block_cache = rocksdb::NewLRUCache(std::size_t{32} << 20U, 0);
  // A read of a compacted snapshot would otherwise search one file for each predecessor.
  if (!options.deterministic) table.filter_policy.reset(rocksdb::NewBloomFilterPolicy(10));
  plain.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table));

  if (options.deterministic) {
    database.max_file_opening_threads = 1;
    database.stats_dump_period_sec = 0;
    database.stats_persist_period_sec = 0;
    database.db_host_id.clear();
    database.table_cache_numshardbits = 0;
    database.writable_file_max_buffer_size = 16384;
    database.skip_stats_update_on_db_open = true;
#if ROCKSDB_MAJOR < 11
    database.skip_checking_sst_file_sizes_on_db_open = true;
#endif
#if ROCKSDB_MAJOR * 100 + ROCKSDB_MINOR < 1002
    database.fail_if_options_file_error = false;  // a simulated disk may refuse them, for speed
#endif
    database.allow_concurrent_memtable_write = false;
    // Every checkpoint copies the manifest, and every open reads all of it.
    database.max_manifest_file_size = 65536;
    plain.arena_block_size = 4096;
    plain.max_write_buffer_number = 64;
    plain.num_levels = 3;
  }
  tracked = plain;
  tracked.table_properties_collector_factories.push_back(make_tombstone_collector());
}

void check(const rocksdb::Status& status, std::string_view action, std::string_view path) {
  if (!status.ok())
    throw StoreError(fmt::format("cannot {} {}: {}", action, path, status.ToString()));
}

}  // namespace reclaimsim::store
