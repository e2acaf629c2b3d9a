// Reads and writes gone wrong in memtables, indexes and caches, on a healthy disk.
#include <malloc.h>
#include <rocksdb/slice_transform.h>
#include <rocksdb/table.h>

#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

std::string operands_stay_in_progress() {
  DB* db = open(appending());
  must(db->Delete({}, "a"));
  queue_flush(db, {db->DefaultColumnFamily()}, 2);
  must(db->Merge({}, "a", "1"));
  return unless_ok("GetMergeOperands", get_operands(db, "a"));
}

std::string refresh_misses_vector_writes() {
  Options options = creating();
  options.memtable_factory = std::make_shared<VectorRepFactory>();
  options.allow_concurrent_memtable_write = false;
  DB* db = open(options);
  const std::unique_ptr<Iterator> iterator(db->NewIterator({}));
  iterator->SeekToFirst();  // later releases copy the vector only now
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

}  // namespace

std::vector<Program> read_programs() {
  return {{"operands-stay-in-progress", operands_stay_in_progress},
          {"refresh-misses-vector-writes", refresh_misses_vector_writes},
          {"key-may-exist-invents-value", key_may_exist_invents_value},
          {"hash-index-without-extractor", hash_index_without_extractor},
          {"hash-index-misses-backward-seek", hash_index_misses_backward_seek},
          {"memtable-uses-freed-extractor", memtable_uses_freed_extractor}};
}

}  // namespace programs
