#include "reclaimsim/rocksdb_options.h"

#include <rocksdb/db.h>
#include <rocksdb/options.h>

#include <algorithm>
#include <string_view>
#include <typeinfo>

#include "sim/disk/release.h"

namespace reclaimsim {

// What RocksDB's own crash tests call. Its header is not installed.
[[gnu::weak, gnu::visibility("default")]] void excuse_open_prepares(rocksdb::DB* database) asm(
    "_ZN7rocksdb18WritePreparedTxnDB10TEST_CrashEv");

void make_deterministic(rocksdb::Options& options, Disk& disk) {
  options.env = disk.env();
  options.db_host_id.clear();

  // Each of these would start a thread.
  options.max_file_opening_threads = 1;
  options.max_subcompactions = 1;
  options.compression_opts.parallel_threads = 1;
  options.bottommost_compression_opts.parallel_threads = 1;
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  options.sst_file_manager = nullptr;
  options.rate_limiter = nullptr;
  options.max_bgerror_resume_count = 0;

  // A skip list's node sizes are random, so no flush may depend on a memtable's size.
  options.write_buffer_size = std::max<std::size_t>(options.write_buffer_size, 64 << 20);
  options.db_write_buffer_size = 0;
  options.write_buffer_manager = nullptr;

  // A simulated process dies by being closed, and has nothing to flush for.
  options.avoid_flush_during_shutdown = true;

#if !RECLAIMSIM_ROCKSDB_AT_LEAST(10, 2)
  options.fail_if_options_file_error = false;
#endif

  // Small allocations make opening faster.
  options.arena_block_size = 4096;
  options.table_cache_numshardbits = 0;
}

rocksdb::Status open_rocksdb(const rocksdb::Options& options, const std::string& path,
                             std::unique_ptr<rocksdb::DB>& database) {
  database.reset();
#if RECLAIMSIM_ROCKSDB_AT_LEAST(10, 0)
  return rocksdb::DB::Open(options, path, &database);
#else
  rocksdb::DB* opened = nullptr;
  rocksdb::Status status = rocksdb::DB::Open(options, path, &opened);
  database.reset(opened);
  return status;
#endif
}

void expect_kill(rocksdb::DB& database) {
  const std::string_view type = typeid(database).name();
  const bool counts_prepares =
      type == "N7rocksdb18WritePreparedTxnDBE" || type == "N7rocksdb20WriteUnpreparedTxnDBE";
  if (counts_prepares && excuse_open_prepares != nullptr) excuse_open_prepares(&database);
}

}  // namespace reclaimsim
