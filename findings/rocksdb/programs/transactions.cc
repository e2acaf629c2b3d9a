// What a TransactionDB loses, shows or refuses.
#include <unistd.h>

#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

// Each of its writes sends the one before to the database.
Transaction* begin_eager(TransactionDB* db, const std::string& name) {
  TransactionOptions options;
  options.write_batch_flush_threshold = 1;
  Transaction* transaction = db->BeginTransaction({}, options);
  must(transaction->SetName(name));
  return transaction;
}

std::string pipelined_write_loses_prepare() {
  Options options = creating();
  options.enable_pipelined_write = true;
  TransactionDB* db = open_locking(options);
  must(db->Put({}, "a", "1"));
  Transaction* transaction = prepare_put(db, "b", "2");
  must(db->Flush({}));
  must(transaction->Commit());
  delete transaction;
  must(db->Close());
  return unless_reads(open_locking(options), "b", "2");
}

std::string recovery_shows_unprepared_write() {
  TransactionDB* db = open_locking(creating(), "db", WRITE_UNPREPARED);
  prepare_put(db, "a", "1");
  Transaction* unfinished = begin_eager(db, "unfinished");
  must(unfinished->Put("b", "2"));
  must(unfinished->Put("c", "3"));  // sends the first write to the database
  copy_files("db", "killed");
  return unless_reads(open_locking(creating(), "killed", WRITE_UNPREPARED), "b", "");
}

std::string multi_get_sees_uncommitted() {
  TransactionDB* db = open_locking(creating(), "db", WRITE_PREPARED);
  prepare_put(db, "a", "1");
  return multi_get(db, "a").IsNotFound() ? "" : "MultiGet returns an uncommitted value";
}

TransactionDB* open_prepared_with_row_cache() {
  Options options = creating();
  options.row_cache = NewLRUCache(1 << 20);
  return open_locking(options, "db", WRITE_PREPARED);
}

std::string row_cache_keeps_old_value() {
  TransactionDB* db = open_prepared_with_row_cache();
  must(db->Put({}, "a", "old"));
  Transaction* transaction = prepare_put(db, "a", "new");
  must(db->Flush({}));
  std::string value;
  must(db->Get({}, "a", &value));
  must(transaction->Commit());
  return unless_reads(db, "a", "new");
}

std::string row_cache_hides_key_from_multi_get() {
  TransactionDB* db = open_prepared_with_row_cache();
  put_and_flush(db, "a", "1");
  prepare_put(db, "b", "2");
  ReadOptions at_snapshot;
  at_snapshot.snapshot = db->GetSnapshot();
  must(multi_get(db, "a", at_snapshot));
  return unless_ok("the second MultiGet of a key", multi_get(db, "a", at_snapshot));
}

std::string empty_range_fails_second_open() {
  TransactionDB* db = open_locking(creating());
  WriteBatch batch;
  for (const char* key : {"a", "b"}) must(batch.DeleteRange(key, key));
  TransactionDBWriteOptimizations unlocked;
  unlocked.skip_concurrency_control = true;  // the one way to delete a range there
  must(db->Write({}, unlocked, &batch));
  must(db->Close());
  db = open_locking(creating());
  must(db->Put({}, "c", "1"));
  must(db->Close());
  return unless_ok("Open after a clean close", TransactionDB::Open({}, {}, "db", &db));
}

std::string universal_compaction_deadlocks() {
  Options options = creating();
  options.compaction_style = kCompactionStyleUniversal;
  options.level0_file_num_compaction_trigger = 2;
  TransactionDB* db = open_locking(options, "db", WRITE_PREPARED);
  alarm(3 * kHangSeconds);  // the flushes need some of it
  for (const char* key : {"a", "b"}) put_and_flush(db, key, "1");
  sleep(1);  // for the compaction
  return unless_ok("Flush", db->Flush({}));
}

std::string savepoint_hides_later_write() {
  TransactionDB* db = open_locking(creating(), "db", WRITE_UNPREPARED);
  Transaction* transaction = begin_eager(db, "t");
  transaction->SetSavePoint();
  must(transaction->Put("a", "1"));
  must(transaction->Put("b", "1"));  // sends the first write to the database
  must(transaction->RollbackToSavePoint());
  must(db->Put({}, "a", "2"));
  const std::unique_ptr<Iterator> iterator(db->NewIterator({}));
  iterator->SeekToLast();
  must(iterator->status());
  return iterator->Valid() ? "" : "SeekToLast finds nothing, though a write is committed";
}

std::string transaction_db_refuses_single_delete() {
  TransactionDB* db = open_locking(creating());
  WriteBatch batch;
  must(batch.SingleDelete(create_family(db), "a"));
  return unless_ok("Write", db->Write({}, &batch));
}

}  // namespace

std::vector<Program> transaction_programs() {
  return {{"pipelined-write-loses-prepare", pipelined_write_loses_prepare},
          {"recovery-shows-unprepared-write", recovery_shows_unprepared_write},
          {"multi-get-sees-uncommitted", multi_get_sees_uncommitted},
          {"row-cache-keeps-old-value", row_cache_keeps_old_value},
          {"row-cache-hides-key-from-multi-get", row_cache_hides_key_from_multi_get},
          {"empty-range-fails-second-open", empty_range_fails_second_open},
          {"universal-compaction-deadlocks", universal_compaction_deadlocks},
          {"savepoint-hides-later-write", savepoint_hides_later_write},
          {"transaction-db-refuses-single-delete", transaction_db_refuses_single_delete}};
}

}  // namespace programs
