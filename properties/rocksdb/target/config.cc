#include "properties/rocksdb/target/config.h"

#include <fmt/format.h>
#include <rocksdb/cache.h>
#include <rocksdb/rate_limiter.h>
#include <rocksdb/utilities/table_properties_collectors.h>

#include <algorithm>

#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/native_settings.h"
#include "properties/rocksdb/target/timestamps.h"
#include "properties/rocksdb/target/values.h"
#include "reclaimsim/rocksdb_options.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {

Config::Config(Values settings) : settings_(std::move(settings)) {
  std::map<std::string, Values> overrides;
  for (const auto& [key, value] : settings_) {
    if (key.size() > 2 && key[1] == '.') overrides[key.substr(0, 1)][key.substr(2)] = value;
  }
  std::erase_if(settings_, [](const auto& each) { return each.first[1] == '.'; });
  for (auto& [family, own] : overrides) {
    own.insert(settings_.begin(), settings_.end());
    families_.emplace_back(std::move(own)).family_ = family;
  }
  parse();
}

const Config& Config::of(std::string_view family) const {
  const auto found = std::ranges::find(families_, family, &Config::family_);
  return found == families_.end() ? *this : *found;
}

std::string_view Config::word(std::string_view name) const {
  return suspended_.contains(name) ? knob(name).choices[0].word : header_word(name);
}

bool Config::is_anywhere(std::string_view name, std::string_view value) const {
  return is(name, value) ||
         std::ranges::any_of(families_, [&](const Config& each) { return each.is(name, value); });
}

std::string_view Config::header_word(std::string_view name) const {
  return settings_.find(name)->second;
}

bool Config::turned(std::string_view name) const {
  return header_word(name) != knob(name).choices[0].word ||
         std::ranges::any_of(families_, [&](const Config& each) { return each.turned(name); });
}

bool Config::has_users_options() const {
  return !families_.empty() || std::ranges::any_of(settings_, [](const auto& setting) {
    const Knob* const turned = find_knob(setting.first);
    return turned == nullptr ||
           std::ranges::count(turned->choices, setting.second, &Knob::Choice::word) == 0;
  });
}

void Config::suspend(Names names) {
  if (names == suspended_) return;
  for (Config& family : families_) family.suspend(names);
  suspended_ = std::move(names);
  parse();
}

void Config::parse() {
  const bool is_plain = !transactional() && !has_threads();
  has_timestamps_ = is_plain && is("timestamps", "true");
  has_columns_ = is_plain && !has_timestamps_ && is("wide_columns", "true");
  set_ = base_options();
  for (const Knob& each : knobs()) {
    const std::string_view value = word(each.name);
    if (each.place == Knob::Place::own || value == each.choices[0].word) continue;
    set_option(each.name, each.option_name(), each.text_of(value));
  }
  add_own_knobs();
  if (settings_.size() > knobs().size()) {
    for (const auto& [name, value] : settings_) {
      if (find_knob(name) == nullptr) set_option(name, name, value);
    }
  }
  drop_what_rocksdb_refuses();
}

void Config::set_option(std::string_view setting, std::string_view option, std::string_view value) {
  if (const std::string_view reason = why_not_honoured(setting, value); !reason.empty()) {
    return Recorder::unchecked("options",
                               fmt::format("not honoured: {}={} ({})", option, value, reason));
  }
  const OptionName* const name = find_option(option);
  const rocksdb::Status status =
      name != nullptr ? set_.set(*name, value) : rocksdb::Status::NotFound();
  if (!status.ok()) {
    throw HarnessError(fmt::format("RocksDB refuses {}={}: {}", option, value, status.ToString()));
  }
}

void Config::add_own_knobs() {
  rocksdb::Options& options = set_.general;
  if (!is("merge_operator", "none")) {
    options.merge_operator = append_operator(is("merge_operator", "append-partial"));
    if (!word("merge_operator").starts_with("append")) {
      Recorder::unchecked("options", "not honoured: merge_operator (one that appends stands in)");
    }
  }
  if (!is("compaction_filter", "none")) {
    options.compaction_filter = harmless_filter(is("compaction_filter", "rewrite"));
  }
  if (is("file_checksums", "true")) {
    options.file_checksum_gen_factory = rocksdb::GetFileChecksumGenCrc32cFactory();
  }
  if (is("partitioner", "true")) {
    options.sst_partitioner_factory = rocksdb::NewSstPartitionerFixedPrefixFactory(1);
  }
  if (is("compact_on_deletion", "true")) {
    options.table_properties_collector_factories = {
        rocksdb::NewCompactOnDeletionCollectorFactory(4, 1)};
  }
  if (is("memtable", "vector") && !writes_before_commit()) {
    options.memtable_factory = std::make_shared<rocksdb::VectorRepFactory>();
  }
  options.enable_pipelined_write = is("write_path", "pipelined");
  options.unordered_write = word("write_path").starts_with("unordered");
  options.two_write_queues = word("write_path").ends_with("two-queues");
}

// So that any mix of settings opens, the later of two that exclude each other gives way.
void Config::drop_what_rocksdb_refuses() {
  rocksdb::Options& options = set_.general;
  if (is_anywhere("memtable", "vector") && !writes_before_commit()) {
    options.allow_concurrent_memtable_write = false;
  }
  if (options.atomic_flush || writes_before_commit()) options.enable_pipelined_write = false;
  // Only these transactions keep their promises under unordered writes, and only with two queues.
  const bool may_be_unordered =
      !transactional() || (is("transactions", "write-prepared") && options.two_write_queues);
  if (!may_be_unordered || options.max_successive_merges > 0 || is_anywhere("memtable", "vector")) {
    options.unordered_write = false;
  }
  if (header_word("enable_blob_files") == "true") options.preclude_last_level_data_seconds = 0;
  if (!logs()) options.recycle_log_file_num = 0;
  if (options.compaction_style == rocksdb::kCompactionStyleFIFO) {
    options.ttl = 0;  // these two would drop live data, as they should
    options.periodic_compaction_seconds = 0;
  }
  if (set_.table.index_type == rocksdb::BlockBasedTableOptions::kHashSearch &&
      options.prefix_extractor == nullptr) {
    set_.table.index_type = rocksdb::BlockBasedTableOptions::kBinarySearch;
  }
}

rocksdb::Options Config::options(Disk& disk) const {
  rocksdb::Options options = set_.general;
  rocksdb::BlockBasedTableOptions table = set_.table;
  table.block_cache = rocksdb::NewLRUCache(block_cache_bytes(), 0);
  options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(table));
  if (is("row_cache", "true")) options.row_cache = rocksdb::NewLRUCache(kRoomyCache, 0);
  if (is("blob_cache", "true")) {
    options.blob_cache = rocksdb::NewLRUCache(kRoomyCache, 0);
    options.prepopulate_blob_cache = rocksdb::PrepopulateBlobCache::kFlushOnly;
  }
  if (is("limit_rate", "true") && has_threads()) {
    constexpr std::int64_t kBytesPerSecond = 100'000;
    options.rate_limiter.reset(rocksdb::NewGenericRateLimiter(kBytesPerSecond));
  }
  if (is("recovers_by_itself", "true") && has_threads()) options.max_bgerror_resume_count = 3;
  if (has_timestamps_) options.comparator = timestamp_comparator();
  make_deterministic(options, disk);
  options.avoid_flush_during_shutdown = logs();
  return options;
}

rocksdb::ReadOptions Config::read_options() const {
  rocksdb::ReadOptions options;
  options.total_order_seek = true;
  options.fill_cache = is("read_fill_cache", "true");
  options.verify_checksums = is("read_verify_checksums", "true");
  options.readahead_size = to_number(word("read_readahead_size"));
  options.adaptive_readahead = is("read_adaptive_readahead", "true");
  options.async_io = is("read_async_io", "true");
  options.background_purge_on_iterator_cleanup = is("read_purges_in_background", "true");
  return options;
}

}  // namespace reclaimsim::rocksdb_subject
