// Compactions gone wrong, on a healthy disk.
#include <malloc.h>
#include <rocksdb/compaction_filter.h>
#include <rocksdb/table.h>
#include <unistd.h>

#include <atomic>
#include <thread>

#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

std::string fifo_compact_range_drops_file() {
  Options options = creating();
  options.compaction_style = kCompactionStyleFIFO;
  DB* db = open(options);
  ingest(db, "a", "1");
  must(db->Put({}, "b", "2"));
  const Slice b = "b";
  must(db->CompactRange({}, &b, &b));
  return unless_reads(db, "a", "1");
}

std::string snapshot_zero_drops_key() {
  DB* db = open(creating());
  ingest(db, "a", "1");
  db->GetSnapshot();
  must(db->CompactFiles({}, live_tables(db), 6));
  return unless_reads(db, "a", "1");
}

std::string snapshot_zero_merges_key() {
  DB* db = open(appending());
  ingest(db, "a", "1");
  ReadOptions earlier;
  earlier.snapshot = db->GetSnapshot();
  must(db->Merge({}, "a", "2"));
  must(db->CompactRange({}, nullptr, nullptr));
  std::string value;
  return unless_ok("Get at the snapshot", db->Get(earlier, "a", &value));
}

std::string level_zero_misorders_ingestion() {
  Options options = creating();
  options.compaction_style = kCompactionStyleUniversal;
  options.num_levels = 1;
  options.disable_auto_compactions = true;
  DB* db = open(options);
  db->GetSnapshot();  // so that the compaction keeps sequence numbers
  ingest_rows(db, {{"b", "old"}, {"e", "1"}});
  must(db->Put({}, "b", "new"));
  ingest(db, "e", "2");
  must(db->CompactFiles({}, live_tables(db), 0));
  must(db->Flush({}));
  return unless_reads(db, "b", "new");
}

std::string refit_to_level_zero_corrupts() {
  Options options = creating();
  options.sst_partitioner_factory = NewSstPartitionerFixedPrefixFactory(1);
  DB* db = open(options);
  for (const char* key : {"a", "b"}) must(db->Put({}, key, "1"));
  db->GetSnapshot();
  for (const char* key : {"a", "b"}) must(db->Put({}, key, "2"));
  CompactRangeOptions to_top;
  to_top.change_level = true;
  to_top.target_level = 0;
  const Status status = db->CompactRange(to_top, nullptr, nullptr);
  return status.IsCorruption() ? unless_ok("CompactRange", status) : "";
}

std::string refit_to_level_zero_hides_key() {
  Options options = creating();
  options.sst_partitioner_factory = NewSstPartitionerFixedPrefixFactory(1);
  DB* db = open(options);
  put_and_flush(db, "cc", "1");
  must(db->CompactFiles({}, live_tables(db), 2));
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "b", "d"));
  for (const char* key : {"b", "c"}) must(db->Put({}, key, "2"));
  must(db->Flush({}));
  must(db->CompactFiles({}, {live_tables(db).front()}, 1));  // into two tables, cut at c
  const Slice in_first = "b";
  const Slice in_second = "cc";
  must(db->CompactRange({}, &in_second, &in_second));
  std::string value;
  must(db->Get({}, "c", &value));
  CompactRangeOptions to_top;
  to_top.change_level = true;
  to_top.target_level = 0;
  db->CompactRange(to_top, &in_first, &in_first).PermitUncheckedError();  // later releases refuse
  return unless_reads(db, "c", "2");
}

std::string range_delete_hides_later_merge() {
  BlockBasedTableOptions table;
  table.block_size = 1;
  Options options = appending();
  options.table_factory.reset(NewBlockBasedTableFactory(table));
  options.disable_auto_compactions = true;
  DB* db = open(options);
  ingest(db, "b", "old");
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "a", "c"));
  for (const char* operand : {"1", "2", "3"}) must(db->Merge({}, "b", operand));
  must(db->Flush({}));
  CompactionOptions tiny_files;
  tiny_files.output_file_size_limit = 1;
  must(db->CompactFiles(tiny_files, {live_tables(db).front()}, 1));
  return unless_reads(db, "b", "123");
}

std::string blob_file_takes_table_path() {
  Options options = creating();
  options.enable_blob_files = true;
  options.blob_file_starting_level = 1;
  options.sst_partitioner_factory = NewSstPartitionerFixedPrefixFactory(1);
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->CompactFiles({}, live_tables(db), 2));
  // These make the compaction begin a last table, which stays empty.
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "ab", "z"));
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "a", "d"));
  must(db->Put({}, "a", "2"));
  return unless_ok("CompactRange", db->CompactRange({}, nullptr, nullptr));
}

std::string filter_gets_blob_reference() {
  struct Watch : CompactionFilter {
    [[nodiscard]] const char* Name() const override { return "Watch"; }
    bool Filter(int, const Slice&, const Slice& value, std::string*, bool*) const override {
      seen = value.ToString(true);
      return false;
    }
    mutable std::string seen;
  };
  static const Watch watch;
  Options options = creating();
  options.enable_blob_files = true;
  options.compaction_filter = &watch;
  DB* db = open(options);
  must(db->Put({}, "a", ""));
  must(db->CompactRange({}, nullptr, nullptr));
  return watch.seen.empty() ? "" : "for an empty value, the filter is given 0x" + watch.seen;
}

std::string incremental_picker_overruns() {
  mallopt(M_PERTURB, 0x55);  // so that what lies past the end is no pointer
  Options options = creating();
  options.compaction_style = kCompactionStyleUniversal;
  options.compaction_options_universal.incremental = true;
  options.compaction_options_universal.max_size_amplification_percent = 10;
  options.level0_file_num_compaction_trigger = 1;
  options.max_compaction_bytes = 1000;
  options.disable_auto_compactions = true;
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->CompactFiles({}, live_tables(db), 6));
  for (const char* key : {"k", "m"}) {
    put_and_flush(db, key, "1");
    must(db->CompactFiles({}, {live_tables(db).front()}, 5));
  }
  must(db->SetOptions({{"disable_auto_compactions", "false"}}));
  db->GetEnv()->SleepForMicroseconds(500'000);
  return "";
}

std::string round_robin_leaves_old_value() {
  Options options = creating();
  options.compaction_pri = kRoundRobin;
  options.level_compaction_dynamic_level_bytes = false;
  options.max_bytes_for_level_base = 2000;  // about two of these tables
  options.disable_auto_compactions = true;  // as while the compaction threads are busy
  DB* db = open(options);
  put_and_flush(db, "b", "old");
  must(db->Put({}, "a", "1"));
  put_and_flush(db, "b", "new");
  put_and_flush(db, "a", "2");
  put_and_flush(db, "a", "3");
  must(db->EnableAutoCompaction({db->DefaultColumnFamily()}));
  sleep(1);  // for the compactions
  return unless_reads(db, "b", "new");
}

std::string tiering_refuses_ingested_file() {
  Options options = creating();
  options.preclude_last_level_data_seconds = 7200;
  DB* db = open(options);
  db->GetSnapshot();
  ingest_rows(db, {{"a", "1"}, {"b", "1"}});
  must(db->Put({}, "b", "2"));
  return unless_ok("CompactRange", db->CompactRange({}, nullptr, nullptr));
}

std::string compaction_reverts_set_options() {
  struct Meddle : CompactionFilter {
    [[nodiscard]] const char* Name() const override { return "Meddle"; }
    bool Filter(int, const Slice&, const Slice&, std::string*, bool*) const override {
      std::thread([&] { must(db->SetOptions({{"prefix_extractor", "fixed:1"}})); }).join();
      return false;
    }
    DB* db = nullptr;
  };
  static Meddle meddle;
  Options options = creating();
  options.compaction_filter = &meddle;
  DB* db = meddle.db = open(options);
  put_and_flush(db, "b", "1");
  must(db->CompactFiles({}, live_tables(db), 1));
  ReadOptions one_prefix;
  one_prefix.prefix_same_as_start = true;
  const std::unique_ptr<Iterator> iterator(db->NewIterator(one_prefix));
  iterator->Seek("a");
  return iterator->Valid() ? "the new prefix extractor is ignored: a scan of a* has b" : "";
}

struct CompactionCounter : EventListener {
  void OnCompactionCompleted(DB*, const CompactionJobInfo&) override { ++count; }

  // Releasing a snapshot makes RocksDB look for bottommost tables to compact.
  [[nodiscard]] std::string unless_compactions_end(DB* db) const {
    db->ReleaseSnapshot(db->GetSnapshot());
    for (int tenths = 0; tenths < 50 && count < 10; ++tenths) {
      db->GetEnv()->SleepForMicroseconds(100'000);
    }
    return count < 10 ? "" : "an idle database compacts again and again";
  }

  std::atomic<int> count = 0;
};

std::string preserved_time_compacts_for_ever() {
  const auto counter = std::make_shared<CompactionCounter>();
  Options options = creating();
  options.preserve_internal_time_seconds = 7200;
  options.listeners = {counter};
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->Put({}, "b", "2"));
  return counter->unless_compactions_end(db);
}

std::string split_key_compacts_for_ever() {
  const auto counter = std::make_shared<CompactionCounter>();
  Options options = creating();
  options.target_file_size_base = 2000;
  options.compression = kNoCompression;
  options.listeners = {counter};
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->CompactFiles({}, live_tables(db), 2));
  must(db->Put({}, "c", "old"));
  must(db->Put({}, "a", std::string(5000, 'x')));  // so that a table ends after the next entry
  db->GetSnapshot();
  put_and_flush(db, "c", "new");
  CompactionOptions small_files;
  small_files.compression = options.compression;
  small_files.output_file_size_limit = options.target_file_size_base;
  must(db->CompactFiles(small_files, {live_tables(db).front()}, 1));
  return counter->unless_compactions_end(db);
}

}  // namespace

std::vector<Program> compaction_programs() {
  return {{"fifo-compact-range-drops-file", fifo_compact_range_drops_file},
          {"snapshot-zero-drops-key", snapshot_zero_drops_key},
          {"snapshot-zero-merges-key", snapshot_zero_merges_key},
          {"level-zero-misorders-ingestion", level_zero_misorders_ingestion},
          {"refit-to-level-zero-corrupts", refit_to_level_zero_corrupts},
          {"refit-to-level-zero-hides-key", refit_to_level_zero_hides_key},
          {"range-delete-hides-later-merge", range_delete_hides_later_merge},
          {"blob-file-takes-table-path", blob_file_takes_table_path},
          {"filter-gets-blob-reference", filter_gets_blob_reference},
          {"incremental-picker-overruns", incremental_picker_overruns},
          {"round-robin-leaves-old-value", round_robin_leaves_old_value},
          {"tiering-refuses-ingested-file", tiering_refuses_ingested_file},
          {"compaction-reverts-set-options", compaction_reverts_set_options},
          {"split-key-compacts-for-ever", split_key_compacts_for_ever},
          {"preserved-time-compacts-for-ever", preserved_time_compacts_for_ever}};
}

}  // namespace programs
