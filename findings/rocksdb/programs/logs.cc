// The write-ahead log, closing, and kills.
#include <unistd.h>

#include <filesystem>

#include "findings/rocksdb/programs/opening.h"
#include "findings/rocksdb/programs/scene.h"
#include "findings/rocksdb/programs/watched.h"

namespace programs {
namespace {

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
  must(db->Put(unlogged(), "a", "1"));
  queue_flush(db, {db->DefaultColumnFamily()});
  must(db->Close());
  return unless_reads(open(creating()), "a", "1");
}

std::string atomic_flush_returns_early() {
  Options options = creating();
  options.atomic_flush = true;
  options.max_write_buffer_number = 4;  // or closing would first wait, so as not to stall writes
  DB* db = open(options);
  ColumnFamilyHandle* family = create_family(db);
  must(db->Put(unlogged(), family, "b", "1"));
  must(db->Put(unlogged(), "a", "1"));
  queue_flush(db, {db->DefaultColumnFamily(), family});
  occupy_flush_thread(1);  // between that flush and the one that closing asks for
  must(db->Put(unlogged(), "a", "2"));
  must(db->DestroyColumnFamilyHandle(family));
  must(db->Close());
  return unless_reads(open_read_only(options), "a", "2");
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

// Leaves a WAL that holds only the records of its former life.
void reuse_wal(DB* db) {
  put_and_flush(db, "a", "1");
  db->GetEnv()->SleepForMicroseconds(200'000);  // until that WAL is set aside
  put_and_flush(db, "b", "2");
}

std::string recycled_wal_hangs_recovery() {
  reuse_wal(open(recycling()));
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

std::string recycled_wal_fails_second_open() {
  Options options = creating();
  options.recycle_log_file_num = 1;
  TransactionDB* db = open_locking(options);
  reuse_wal(db);
  must(db->Close());
  must(open_locking(options)->Close());
  return unless_ok("the second Open after a clean close",
                   TransactionDB::Open(options, {}, "db", &db));
}

std::string secondary_hangs_on_recycled_wal() {
  Options options = recycling();
  options.max_open_files = -1;
  reuse_wal(open(options));
  alarm(kHangSeconds);
  return unless_ok("OpenAsSecondary",
                   DB::OpenAsSecondary(options, "db", "secondary", Opened().out()));
}

std::string secondary_misreads_compressed_wal() {
  Options options = creating();
  options.recycle_log_file_num = 1;
  options.wal_compression = kZSTD;
  options.wal_recovery_mode = WALRecoveryMode::kSkipAnyCorruptedRecords;
  DB* db = open(options);
  // The lengths decide what the reader makes of the old tail.
  for (const char* key : {"g", "c", "g!"}) must(db->Put(synced(), key, "v3"));
  must(db->Flush({}));
  put_and_flush(db, "a", "1");
  must(db->Put(synced(), "bb!", "v10"));
  alarm(kHangSeconds);
  return unless_ok("OpenAsSecondary",
                   DB::OpenAsSecondary(options, "db", "secondary", Opened().out()));
}

void tear(const std::string& wal) {
  std::filesystem::resize_file(wal, std::filesystem::file_size(wal) - 1);
}

std::string rolled_manifest_outruns_wal() {
  DB* db = open(rolling(), "first");
  ColumnFamilyHandle* idle = create_family(db);
  must(db->Put({}, idle, "a", "1"));
  must(db->Flush({}, idle));
  must(db->Put({}, "b", "2"));
  const std::string wal = std::filesystem::path(files_in("first", ".log").back()).filename();
  queue_flush(db, {db->DefaultColumnFamily()}, 60);
  must(db->CompactFiles({}, idle, live_tables(db), 1));  // or any change of the manifest
  // A power loss tears the write of b, which nothing has synced.
  copy_files("first", "db");
  tear("db/" + wal);
  std::vector<ColumnFamilyHandle*> handles;
  return unless_ok("Open",
                   DB::Open({}, "db", {{"default", {}}, {"f", {}}}, &handles, Opened().out()));
}

std::string torn_wal_fails_second_open() {
  must(open_locking(creating(), "first")->Put({}, "a", "1"));
  // A power loss tears that write, which was not synced.
  copy_files("first", "db");
  tear(files_in("db", ".log").back());
  TransactionDB* db = open_locking(creating());
  must(db->Put(synced(), "b", "2"));
  must(db->Close());
  return unless_reads(open_locking(creating()), "b", "2");
}

std::string wal_error_deadlocks_open() {
  DB* db = open(creating(), "first");
  for (const char* key : {"a", "b"}) must(db->Put({}, key, "1"));
  // A full disk tears the last write, and is still full at the next start.
  copy_files("first", "db");
  tear(files_in("db", ".log").back());
  Options options;
  options.manual_wal_flush = true;
  watched(options).fail(Call::append, ".log");
  alarm(kHangSeconds);
  must_fail(DB::Open(options, "db", Opened().out()));
  return "";
}

}  // namespace

std::vector<Program> log_programs() {
  return {{"unordered-write-deadlocks", unordered_write_deadlocks},
          {"close-skips-queued-flush", close_skips_queued_flush},
          {"atomic-flush-returns-early", atomic_flush_returns_early},
          {"recycled-wal-fails-second-open", recycled_wal_fails_second_open},
          {"secondary-hangs-on-recycled-wal", secondary_hangs_on_recycled_wal},
          {"secondary-misreads-compressed-wal", secondary_misreads_compressed_wal},
          {"recycled-wal-crashes-flush", recycled_wal_crashes_flush},
          {"recycled-wal-hangs-recovery", recycled_wal_hangs_recovery},
          {"recycled-wal-returns-old-value", recycled_wal_returns_old_value},
          {"rolled-manifest-outruns-wal", rolled_manifest_outruns_wal},
          {"wal-error-deadlocks-open", wal_error_deadlocks_open},
          {"torn-wal-fails-second-open", torn_wal_fails_second_open}};
}

}  // namespace programs
