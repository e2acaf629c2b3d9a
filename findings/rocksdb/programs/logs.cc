// The write-ahead log, closing, and kills.
#include <unistd.h>

#include <filesystem>

#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

constexpr unsigned kHangSeconds = 3;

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
  TransactionOptions eager;
  eager.write_batch_flush_threshold = 1;
  Transaction* unfinished = db->BeginTransaction({}, eager);
  must(unfinished->SetName("unfinished"));
  must(unfinished->Put("b", "2"));
  must(unfinished->Put("c", "3"));  // sends the first write to the database
  copy_files("db", "killed");
  return unless_reads(open_locking(creating(), "killed", WRITE_UNPREPARED), "b", "");
}

std::string unordered_write_deadlocks() {
  Options options = creating();
  options.unordered_write = true;
  options.manual_wal_flush = true;
  DB* db = open(options);
  alarm(kHangSeconds);
  return unless_ok("Put", db->Put({}, "a", "1"));
}

std::string close_skips_queued_flush() {
  DB* db = open(creating());
  // The flush thread is busy, as with another database's flush.
  db->GetEnv()->Schedule([](void*) { sleep(1); }, nullptr, Env::HIGH);
  WriteOptions unlogged;
  unlogged.disableWAL = true;
  must(db->Put(unlogged, "a", "1"));
  FlushOptions later;
  later.wait = false;
  must(db->Flush(later));
  must(db->Close());
  return unless_reads(open(creating()), "a", "1");
}

Options recycling() {
  Options options = creating();
  options.recycle_log_file_num = 1;
  options.wal_recovery_mode = WALRecoveryMode::kSkipAnyCorruptedRecords;
  return options;
}

std::string recycled_wal_crashes_flush() {
  DB* db = open(recycling());
  create_family(db);
  put_and_flush(db, "a", "1");
  return "";
}

std::string recycled_wal_hangs_recovery() {
  DB* db = open(recycling());
  put_and_flush(db, "a", "1");
  db->GetEnv()->SleepForMicroseconds(200'000);  // until that WAL is set aside
  put_and_flush(db, "b", "2");
  copy_files("db", "killed");
  alarm(kHangSeconds);
  return unless_reads(open(recycling(), "killed"), "b", "2");
}

std::string recycled_wal_returns_old_value() {
  DB* db = open(creating());
  must(db->Put({}, "a", "1"));
  must(db->Close());
  Options options = recycling();
  options.avoid_flush_during_recovery = true;
  db = open(options);
  put_and_flush(db, "a", "2");
  db->GetEnv()->SleepForMicroseconds(200'000);
  put_and_flush(db, "a", "3");
  copy_files("db", "killed");
  return unless_reads(open(options, "killed"), "a", "3");
}

std::string torn_wal_fails_second_open() {
  must(open_locking(creating(), "first")->Put({}, "a", "1"));
  // A power loss tears that write, which was not synced.
  copy_files("first", "db");
  const std::string wal = files_in("db", ".log").back();
  std::filesystem::resize_file(wal, std::filesystem::file_size(wal) - 1);
  TransactionDB* db = open_locking(creating());
  must(db->Put(synced(), "b", "2"));
  must(db->Close());
  return unless_reads(open_locking(creating()), "b", "2");
}

}  // namespace

std::vector<Program> log_programs() {
  return {{"pipelined-write-loses-prepare", pipelined_write_loses_prepare, alive},
          {"recovery-shows-unprepared-write", recovery_shows_unprepared_write, alive},
          {"unordered-write-deadlocks", unordered_write_deadlocks, alive},
          {"close-skips-queued-flush", close_skips_queued_flush, fixed},
          {"recycled-wal-crashes-flush", recycled_wal_crashes_flush, fixed},
          {"recycled-wal-hangs-recovery", recycled_wal_hangs_recovery, fixed},
          {"recycled-wal-returns-old-value", recycled_wal_returns_old_value, fixed},
          {"torn-wal-fails-second-open", torn_wal_fails_second_open, alive}};
}

}  // namespace programs
