// What RocksDB does after an I/O error.
#include <rocksdb/table.h>
#include <rocksdb/utilities/checkpoint.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "findings/rocksdb/programs/opening.h"
#include "findings/rocksdb/programs/scene.h"
#include "findings/rocksdb/programs/watched.h"

namespace programs {
namespace {

std::string manifest_error_deletes_manifest() {
  Options options = rolling();
  Watched& files = watched(options);
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  files.fail(Call::append, "MANIFEST");
  must_fail(db->CompactFiles({}, live_tables(db), 1));
  db->Close().PermitUncheckedError();
  return unless_ok("Open", DB::Open({}, "db", Opened().out()));
}

std::string resume_leaves_database_stopped() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  must(db->Put({}, "a", "1"));
  files.fail(Call::append, ".sst");
  must_fail(db->Flush({}));
  files.heal();
  must(db->Resume());
  occupy_flush_thread(1);
  put_and_flush(db, "b", "2");
  return live_tables(db).size() == 2 ? "" : "a waiting Flush returns OK, with nothing flushed";
}

std::string resume_keeps_failed_wal() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  files.fail(Call::append, ".log");
  must_fail(db->Put({}, "a", "1"));
  files.heal();
  must(db->Resume());
  return unless_ok("Put", db->Put({}, "a", "1"));
}

std::string resume_keeps_unsyncable_wal() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  files.fail(Call::sync, ".log");
  must_fail(db->SyncWAL());
  files.heal();
  must(db->Resume());
  return unless_ok("after Resume returned OK, Put", db->Put({}, "a", "1"));
}

std::string directory_error_hangs_resume() {
  Options options = creating();
  options.atomic_flush = true;
  options.wal_dir = "wal";  // whose sync comes first
  Watched& files = watched(options);
  DB* db = open(options);
  must(db->Put(synced(), "a", "1"));
  files.fail(Call::directory_sync, "db");
  must_fail(db->Flush({}));
  files.heal();
  alarm(kHangSeconds);
  return unless_ok("Resume", db->Resume());
}

std::string queued_flush_hangs_resume() {
  Options options = creating();
  options.max_background_jobs = 8;  // two of them flushes
  Watched& files = watched(options);
  DB* db = open(options);
  ColumnFamilyHandle* family = create_family(db, options);
  occupy_flush_thread(1);  // so that one is free before the other
  occupy_flush_thread(2);
  files.fail(Call::append, ".sst");
  FlushOptions queued;
  queued.wait = false;
  for (ColumnFamilyHandle* each : {db->DefaultColumnFamily(), family}) {
    must(db->Put({}, each, "a", "1"));
    must(db->Flush(queued, each));
  }
  sleep(3);  // until both have had their turn
  must_fail(db->Put({}, "b", "2"));
  files.heal();
  alarm(kHangSeconds);
  return unless_ok("Resume", db->Resume());
}

std::string soft_error_stops_closing_flush() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  files.fail(Call::append, ".sst");
  must_fail(db->CompactFiles({}, live_tables(db), 1));
  files.heal();
  must(db->Resume());
  must(db->Put(unlogged(), "b", "2"));
  must(db->Close());
  return unless_reads(open(creating()), "b", "2");
}

std::string failed_commit_unregisters_twice() {
  Options options = creating();
  Watched& files = watched(options);
  std::unique_ptr<Transaction> transaction(open_locking(options)->BeginTransaction({}));
  must(transaction->SetName("t"));
  must(transaction->Put("a", "1"));
  files.fail(Call::append, ".log");
  must_fail(transaction->Commit());
  transaction.reset();
  return "";
}

std::string failed_create_family_crashes() {
  Options options = creating();
  options.preserve_internal_time_seconds = 7200;
  Watched& files = watched(options);
  DB* db = open(options);
  files.fail(Call::append, "MANIFEST");
  ColumnFamilyHandle* family = nullptr;
  must_fail(db->CreateColumnFamily(options, "f", &family));
  return "";
}

std::string export_swallows_error() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->CompactFiles({}, live_tables(db), 1));
  put_and_flush(db, "b", "2");
  files.fail(Call::link, live_tables(db).front());  // the one in level 0
  Checkpoint* checkpoint = nullptr;
  ExportImportFilesMetaData* exported = nullptr;
  must(Checkpoint::Create(db, &checkpoint));
  const Status status =
      checkpoint->ExportColumnFamily(db->DefaultColumnFamily(), "export", &exported);
  const bool lacks_one = status.ok() && files_in("export", ".sst").size() < 2;
  return lacks_one ? "ExportColumnFamily returns OK, and a table is missing" : "";
}

std::string read_error_skips_file() {
  Options options = creating();
  options.disable_auto_compactions = true;
  DB* db = open(options);
  for (const char* key : {"a", "b"}) {
    must(db->Put({}, key, "1"));
    must(db->CompactRange({}, nullptr, nullptr));
  }
  std::filesystem::resize_file("db" + live_tables(db).front(), 0);  // so that reading it fails
  const std::unique_ptr<Iterator> iterator(db->NewIterator({}));
  int rows = 0;
  for (iterator->SeekToLast(); iterator->Valid(); iterator->Prev()) ++rows;
  return rows < 2 && iterator->status().ok() ? "a scan ends early, with status OK" : "";
}

// Replaces the one place in a file where `from` stands.
void overwrite(const std::string& path, const std::string& from, const std::string& to) {
  std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  file.seekp(static_cast<std::streamoff>(bytes.find(from))) << to;
}

std::string row_cache_keeps_failed_read() {
  BlockBasedTableOptions table;
  table.block_size = 1;
  Options options = appending();
  options.table_factory.reset(NewBlockBasedTableFactory(table));
  options.row_cache = NewLRUCache(1 << 20);
  DB* db = open(options);
  must(db->Put({}, "a", "first"));
  db->GetSnapshot();  // so that the flush does not merge the two
  must(db->Merge({}, "a", "+second"));
  must(db->Flush({}));
  const std::string path = "db" + live_tables(db).front();
  overwrite(path, "first", "WRONG");  // so that reading its block fails, for a while
  must_fail(multi_get(db, "a"));
  overwrite(path, "WRONG", "first");
  return unless_reads(db, "a", "first+second");
}

std::string kill_during_resume_splits_batch() {
  Options options = creating();
  options.manual_wal_flush = true;
  Watched& files = watched(options);
  DB* const db = open(options);
  WriteBatch batch;
  must(batch.Put("a", "1"));
  must(batch.Put(create_family(db), "a", "1"));
  must(db->Write({}, &batch));
  files.fail(Call::append, ".log");
  must_fail(db->FlushWAL(false));
  files.heal();
  files.hold(Call::sync, "MANIFEST",
             [&] { files.hold(Call::append, ".sst", [] { copy_files("db", "killed"); }); });
  if (!db->Resume().ok() || !std::filesystem::exists("killed")) return "";
  std::vector<ColumnFamilyHandle*> families;
  Opened killed;
  must(DB::Open(creating(), "killed", {{"default", {}}, {"f", {}}}, &families, killed.out()));
  DB* const copy = killed.release();
  const bool in_first = unless_reads(copy, "a", "1", families[0]).empty();
  const bool in_second = unless_reads(copy, "a", "1", families[1]).empty();
  return in_first == in_second ? "" : "only one family has the batch";
}

}  // namespace

std::vector<Program> error_programs() {
  return {{"kill-during-resume-splits-batch", kill_during_resume_splits_batch},
          {"manifest-error-deletes-manifest", manifest_error_deletes_manifest},
          {"resume-leaves-database-stopped", resume_leaves_database_stopped},
          {"resume-keeps-failed-wal", resume_keeps_failed_wal},
          {"resume-keeps-unsyncable-wal", resume_keeps_unsyncable_wal},
          {"directory-error-hangs-resume", directory_error_hangs_resume},
          {"queued-flush-hangs-resume", queued_flush_hangs_resume},
          {"soft-error-stops-closing-flush", soft_error_stops_closing_flush},
          {"row-cache-keeps-failed-read", row_cache_keeps_failed_read},
          {"failed-commit-unregisters-twice", failed_commit_unregisters_twice},
          {"failed-create-family-crashes", failed_create_family_crashes},
          {"export-swallows-error", export_swallows_error},
          {"read-error-skips-file", read_error_skips_file}};
}

}  // namespace programs
