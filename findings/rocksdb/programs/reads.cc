// Wrong reads, and compactions gone wrong, on a healthy disk.
#include <malloc.h>
#include <rocksdb/compaction_filter.h>
#include <rocksdb/convenience.h>
#include <rocksdb/merge_operator.h>
#include <rocksdb/slice_transform.h>
#include <rocksdb/table.h>

#include <atomic>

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

std::string range_delete_hides_later_merge() {
  struct Append : MergeOperator {
    [[nodiscard]] const char* Name() const override { return "Append"; }
    bool FullMergeV2(const MergeOperationInput& in, MergeOperationOutput* out) const override {
      out->new_value = in.existing_value == nullptr ? "" : in.existing_value->ToString();
      for (const Slice& operand : in.operand_list) out->new_value += operand.ToStringView();
      return true;
    }
  };
  BlockBasedTableOptions table;
  table.block_size = 1;
  Options options = creating();
  options.table_factory.reset(NewBlockBasedTableFactory(table));
  options.merge_operator = std::make_shared<Append>();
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

std::string last_blob_file_stays() {
  Options options = creating();
  options.enable_blob_files = true;
  DB* db = open(options);
  must(db->Put({}, "a", "1"));
  must(db->CompactRange({}, nullptr, nullptr));
  must(DeleteFilesInRange(db, db->DefaultColumnFamily(), nullptr, nullptr));
  must(db->CompactRange({}, nullptr, nullptr));
  must(db->Close());
  return files_in("db", ".blob").empty() ? "" : "a blob file stays, with no table left";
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

std::string refresh_misses_vector_writes() {
  Options options = creating();
  options.memtable_factory = std::make_shared<VectorRepFactory>();
  options.allow_concurrent_memtable_write = false;
  DB* db = open(options);
  const std::unique_ptr<Iterator> iterator(db->NewIterator({}));
  must(db->Put({}, "a", "1"));
  must(iterator->Refresh());
  iterator->SeekToFirst();
  return iterator->Valid() ? "" : "the refreshed iterator has no rows";
}

std::string key_may_exist_invents_value() {
  BlockBasedTableOptions table;
  table.block_cache = NewLRUCache(1);
  table.cache_index_and_filter_blocks = true;
  Options options = creating();
  options.table_factory.reset(NewBlockBasedTableFactory(table));
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  std::string value;
  bool found = false;
  db->KeyMayExist({}, "a", &value, &found);
  return found && value != "1" ? "value_found is true, and the value is '" + value + "'" : "";
}

std::string hash_index_without_extractor() {
  BlockBasedTableOptions table;
  table.index_type = BlockBasedTableOptions::kHashSearch;
  Options options = creating();
  options.table_factory.reset(NewBlockBasedTableFactory(table));
  options.prefix_extractor.reset(NewFixedPrefixTransform(1));
  DB* db = open(options);
  if (db->SetOptions({{"prefix_extractor", "nullptr"}}).ok()) put_and_flush(db, "a", "1");
  return "";
}

std::string hash_index_misses_backward_seek() {
  BlockBasedTableOptions table;
  table.index_type = BlockBasedTableOptions::kHashSearch;
  table.block_size = 1;
  Options options = creating();
  options.table_factory.reset(NewBlockBasedTableFactory(table));
  options.prefix_extractor.reset(NewCappedPrefixTransform(2));
  DB* db = open(options);
  for (const char* key : {"a", "ba", "bb"}) must(db->Put({}, key, "1"));
  db->GetSnapshot();
  must(db->Put({}, "bb", std::string(100, '2')));
  put_and_flush(db, "f", "1");
  ReadOptions within_prefix;
  within_prefix.prefix_same_as_start = true;
  const std::unique_ptr<Iterator> iterator(db->NewIterator(within_prefix));
  iterator->SeekForPrev("ba");
  must(iterator->status());
  return iterator->Valid() && iterator->key() == "ba" ? "" : "SeekForPrev misses the key ba";
}

std::string memtable_uses_freed_extractor() {
  mallopt(M_PERTURB, 0x55);  // so that freed memory holds no pointer
  Options options = creating();
  options.memtable_prefix_bloom_size_ratio = 0.1;
  DB* db = open(options);
  must(db->SetOptions({{"prefix_extractor", "fixed:1"}}));
  put_and_flush(db, "a", "1");
  must(db->SetOptions({{"prefix_extractor", "nullptr"}}));
  must(db->CompactFiles({}, live_tables(db), 1));
  must(db->Put({}, "b", "2"));
  return unless_reads(db, "b", "2");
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

std::string preserved_time_compacts_for_ever() {
  struct Counter : EventListener {
    void OnCompactionCompleted(DB*, const CompactionJobInfo&) override { ++count; }
    std::atomic<int> count = 0;
  };
  const auto counter = std::make_shared<Counter>();
  Options options = creating();
  options.preserve_internal_time_seconds = 7200;
  options.listeners = {counter};
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->Put({}, "b", "2"));
  db->ReleaseSnapshot(db->GetSnapshot());
  for (int tenths = 0; tenths < 50 && counter->count < 10; ++tenths) {
    db->GetEnv()->SleepForMicroseconds(100'000);
  }
  return counter->count < 10 ? "" : "an idle database of one table compacts again and again";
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

}  // namespace

std::vector<Program> read_programs() {
  return {{"fifo-compact-range-drops-file", fifo_compact_range_drops_file, fixed},
          {"snapshot-zero-drops-key", snapshot_zero_drops_key, fixed},
          {"range-delete-hides-later-merge", range_delete_hides_later_merge, fixed},
          {"last-blob-file-stays", last_blob_file_stays, fixed},
          {"filter-gets-blob-reference", filter_gets_blob_reference, alive},
          {"refresh-misses-vector-writes", refresh_misses_vector_writes, alive},
          {"key-may-exist-invents-value", key_may_exist_invents_value, alive},
          {"hash-index-without-extractor", hash_index_without_extractor, alive},
          {"hash-index-misses-backward-seek", hash_index_misses_backward_seek, alive},
          {"memtable-uses-freed-extractor", memtable_uses_freed_extractor, by_chance},
          {"incremental-picker-overruns", incremental_picker_overruns, by_chance},
          {"round-robin-leaves-old-value", round_robin_leaves_old_value, alive},
          {"tiering-refuses-ingested-file", tiering_refuses_ingested_file, alive},
          {"preserved-time-compacts-for-ever", preserved_time_compacts_for_ever, alive}};
}

}  // namespace programs
