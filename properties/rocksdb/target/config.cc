#include "properties/rocksdb/target/config.h"

#include <fmt/format.h>
#include <rocksdb/cache.h>
#include <rocksdb/convenience.h>
#include <rocksdb/utilities/table_properties_collectors.h>

#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/values.h"
#include "reclaimsim/rocksdb_options.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// Later releases let a manifest outgrow max_manifest_file_size, in step with the database.
void keep_manifest_limit(auto& options) {
  if constexpr (requires { options.max_manifest_space_amp_pct; }) {
    options.max_manifest_space_amp_pct = 0;
  }
}

// The knobs' defaults where releases differ, and limits that keep writes from ever stalling.
rocksdb::Options base_options() {
  constexpr int kOutOfReach = 100'000;
  rocksdb::Options options;
  options.compression = rocksdb::kNoCompression;
  options.level_compaction_dynamic_level_bytes = false;
  options.write_dbid_to_manifest = false;
  options.ttl = 0;
  options.periodic_compaction_seconds = 0;
  options.max_write_buffer_number = kOutOfReach;
  options.level0_slowdown_writes_trigger = kOutOfReach;
  options.level0_stop_writes_trigger = kOutOfReach;
  options.max_bgerror_resume_count = 0;  // or a thread would call Resume()
  keep_manifest_limit(options);
  return options;
}

}  // namespace

Config::Config(Values settings) : settings_(std::move(settings)) { parse(); }

std::string_view Config::word(std::string_view name) const {
  return suspended_.contains(name) ? knob(name).choices[0].word : header_word(name);
}

std::string_view Config::header_word(std::string_view name) const {
  return settings_.find(name)->second;
}

bool Config::turned(std::string_view name) const {
  return header_word(name) != knob(name).choices[0].word;
}

void Config::suspend(Names names) {
  if (names == suspended_) return;
  suspended_ = std::move(names);
  parse();
}

void Config::parse() {
  std::string general;
  std::string table;
  for (const Knob& each : knobs()) {
    const std::string_view value = word(each.name);
    if (each.place == Knob::Place::own || value == each.choices[0].word) continue;
    (each.place == Knob::Place::table ? table : general) +=
        fmt::format("{}={};", each.option_name(), each.text_of(value));
  }
  const rocksdb::ConfigOptions parsing;
  rocksdb::BlockBasedTableOptions base_table;
  base_table.format_version = 5;
  rocksdb::Status status = GetOptionsFromString(parsing, base_options(), general, &options_);
  if (status.ok())
    status = GetBlockBasedTableOptionsFromString(parsing, base_table, table, &table_);
  if (!status.ok()) {
    throw HarnessError(fmt::format("RocksDB refuses {}{}: {}", general, table, status.ToString()));
  }
  add_own_knobs();
  drop_what_rocksdb_refuses();
}

void Config::add_own_knobs() {
  if (!is("merge_operator", "none")) {
    options_.merge_operator = append_operator(is("merge_operator", "append-partial"));
  }
  if (!is("compaction_filter", "none")) {
    options_.compaction_filter = harmless_filter(is("compaction_filter", "rewrite"));
  }
  if (is("file_checksums", "true")) {
    options_.file_checksum_gen_factory = rocksdb::GetFileChecksumGenCrc32cFactory();
  }
  if (is("partitioner", "true")) {
    options_.sst_partitioner_factory = rocksdb::NewSstPartitionerFixedPrefixFactory(1);
  }
  if (is("compact_on_deletion", "true")) {
    options_.table_properties_collector_factories = {
        rocksdb::NewCompactOnDeletionCollectorFactory(4, 1)};
  }
  if (is("memtable", "vector") && !writes_before_commit()) {
    options_.memtable_factory = std::make_shared<rocksdb::VectorRepFactory>();
    options_.allow_concurrent_memtable_write = false;
  }
  options_.enable_pipelined_write = is("write_path", "pipelined");
  options_.unordered_write = is("write_path", "unordered");
  options_.two_write_queues = is("write_path", "two-queues");
}

// So that any mix of settings opens, the later of two that exclude each other gives way.
void Config::drop_what_rocksdb_refuses() {
  if (options_.atomic_flush || writes_before_commit()) options_.enable_pipelined_write = false;
  if (transactional() || options_.max_successive_merges > 0 || is("memtable", "vector")) {
    options_.unordered_write = false;
  }
  if (turned("enable_blob_files")) options_.preclude_last_level_data_seconds = 0;
  if (!logs()) options_.recycle_log_file_num = 0;
  if (options_.compaction_style == rocksdb::kCompactionStyleFIFO) {
    options_.ttl = 0;  // these two would drop live data, as they should
    options_.periodic_compaction_seconds = 0;
  }
  if (table_.index_type == rocksdb::BlockBasedTableOptions::kHashSearch &&
      options_.prefix_extractor == nullptr) {
    table_.index_type = rocksdb::BlockBasedTableOptions::kBinarySearch;
  }
}

rocksdb::Options Config::options(Disk& disk) const {
  constexpr std::size_t kRoomy = 1 << 20;
  rocksdb::Options options = options_;
  rocksdb::BlockBasedTableOptions table = table_;
  table.block_cache = rocksdb::NewLRUCache(is("block_cache", "tiny") ? 1 : kRoomy, 0);
  options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table));
  if (is("row_cache", "true")) options.row_cache = rocksdb::NewLRUCache(kRoomy, 0);
  if (is("blob_cache", "true")) {
    options.blob_cache = rocksdb::NewLRUCache(kRoomy, 0);
    options.prepopulate_blob_cache = rocksdb::PrepopulateBlobCache::kFlushOnly;
  }
  make_deterministic(options, disk);
  options.avoid_flush_during_shutdown = logs();
  return options;
}

}  // namespace reclaimsim::rocksdb_subject
