// What a TransactionDB loses, shows or refuses.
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
  copy_files("db", "killed");
  return unless_reads(open_locking(options, "killed"), "b", "2");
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
  const Slice key = "a";
  PinnableSlice value;
  Status status;
  db->MultiGet({}, db->DefaultColumnFamily(), 1, &key, &value, &status);
  return status.IsNotFound() ? "" : "MultiGet returns the value of an uncommitted transaction";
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
  return {{"pipelined-write-loses-prepare", pipelined_write_loses_prepare, alive},
          {"recovery-shows-unprepared-write", recovery_shows_unprepared_write, alive},
          {"multi-get-sees-uncommitted", multi_get_sees_uncommitted, fixed},
          {"savepoint-hides-later-write", savepoint_hides_later_write, alive},
          {"transaction-db-refuses-single-delete", transaction_db_refuses_single_delete, alive}};
}

}  // namespace programs
