// The write-ahead log, closing, and kills.
#include <unistd.h>

#include <filesystem>

#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

constexpr unsigned kHangSeconds = 3;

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
  return {{"unordered-write-deadlocks", unordered_write_deadlocks, alive},
          {"close-skips-queued-flush", close_skips_queued_flush, fixed},
          {"recycled-wal-crashes-flush", recycled_wal_crashes_flush, fixed},
          {"recycled-wal-hangs-recovery", recycled_wal_hangs_recovery, fixed},
          {"recycled-wal-returns-old-value", recycled_wal_returns_old_value, fixed},
          {"torn-wal-fails-second-open", torn_wal_fails_second_open, alive}};
}

}  // namespace programs
