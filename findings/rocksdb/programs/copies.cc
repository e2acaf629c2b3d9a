// Backups, imports and secondary instances.
#include <rocksdb/utilities/backup_engine.h>
#include <rocksdb/utilities/checkpoint.h>

#include "findings/rocksdb/programs/opening.h"
#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

std::string latest_backup_not_found() {
  DB* db = open(creating());
  BackupEngine* engine = nullptr;
  must(BackupEngine::Open(BackupEngineOptions("backups"), Env::Default(), &engine));
  must(engine->CreateNewBackup(db));
  must(engine->CreateNewBackup(db));
  must(engine->DeleteBackup(2));
  return unless_ok("the restore", engine->RestoreDBFromLatestBackup("restored", "restored"));
}

Status export_and_import(DB* db, ColumnFamilyHandle** family) {
  Checkpoint* checkpoint = nullptr;
  ExportImportFilesMetaData* files = nullptr;
  must(Checkpoint::Create(db, &checkpoint));
  must(checkpoint->ExportColumnFamily(db->DefaultColumnFamily(), "export", &files));
  return db->CreateColumnFamilyWithImport({}, "f", {}, *files, family);
}

std::string import_ignores_range_deletes() {
  DB* db = open(creating());
  put_and_flush(db, "a", "1");
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "a", "b"));
  must(db->Put({}, "c", "2"));
  ColumnFamilyHandle* family = nullptr;
  must(export_and_import(db, &family));
  const std::unique_ptr<Iterator> iterator(db->NewIterator({}, family));
  iterator->SeekToFirst();
  return iterator->Valid() && iterator->key() == "c" ? "" : "the deleted key a is back";
}

std::string import_refuses_global_seqno() {
  DB* db = open(creating());
  IngestExternalFileOptions writing;
  writing.write_global_seqno = true;
  ingest(db, "a", "1");
  ingest(db, "a", "2", writing);
  ColumnFamilyHandle* family = nullptr;
  return unless_ok("the import", export_and_import(db, &family));
}

DB* open_secondary(Options options, const std::vector<std::string>& names = {"default"}) {
  options.max_open_files = -1;
  std::vector<ColumnFamilyDescriptor> families;
  families.reserve(names.size());
  for (const std::string& name : names) families.emplace_back(name, options);
  std::vector<ColumnFamilyHandle*> handles;
  Opened db;
  must(DB::OpenAsSecondary(options, "db", "secondary", families, &handles, db.out()));
  return db.release();
}

std::string secondary_keeps_stale_memtable() {
  DB* db = open(creating());
  must(db->Put({}, "a", "1"));
  DB* secondary = open_secondary({});
  put_and_flush(db, "a", "2");
  must(secondary->TryCatchUpWithPrimary());
  return unless_reads(secondary, "a", "2");
}

std::string secondary_crashes_on_range_delete() {
  DB* db = open(creating());
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "a", "b"));
  DB* secondary = open_secondary({});
  must(db->CompactRange({}, nullptr, nullptr));
  must(secondary->TryCatchUpWithPrimary());
  const std::unique_ptr<Iterator> iterator(secondary->NewIterator({}));
  iterator->SeekToLast();
  return unless_ok("SeekToLast", iterator->status());
}

std::string secondary_trips_on_new_family() {
  DB* db = open(creating());
  DB* secondary = open_secondary({});
  ColumnFamilyHandle* family = create_family(db);
  must(db->Put({}, family, "a", "1"));
  must(db->Flush({}, family));
  return unless_ok("TryCatchUpWithPrimary", secondary->TryCatchUpWithPrimary());
}

std::string secondary_crashes_on_recreated_family() {
  DB* db = open(creating());
  must(db->DropColumnFamily(create_family(db)));
  create_family(db);
  DB* secondary = open_secondary({}, {"default", "f"});
  return unless_ok("TryCatchUpWithPrimary", secondary->TryCatchUpWithPrimary());
}

std::string row_cache_hides_key() {
  put_and_flush(open(creating()), "a", "1");
  Options options;
  options.row_cache = NewLRUCache(1 << 20);
  DB* secondary = open_secondary(options);
  if (!unless_reads(secondary, "a", "1").empty()) must(Status::Aborted("the first read is wrong"));
  return unless_reads(secondary, "a", "1");
}

std::string read_only_misses_blobs() {
  Options options = creating();
  options.enable_blob_files = true;
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->Close());
  return unless_reads(open_read_only(options), "a", "1");
}

std::string read_only_ignores_range_delete() {
  DB* db = open(creating());
  must(db->Put({}, "b", "1"));
  const Snapshot* snapshot = db->GetSnapshot();  // so that the flush keeps b
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "a", "c"));
  must(db->Flush({}));
  db->ReleaseSnapshot(snapshot);
  must(db->Close());
  return unless_reads(open_read_only({}), "b", "");
}

std::string read_only_stops_at_range_delete() {
  DB* db = open(creating());
  must(db->Put({}, "b", "1"));
  must(db->CompactRange({}, nullptr, nullptr));
  must(db->DeleteRange({}, db->DefaultColumnFamily(), "a", "b"));
  must(db->CompactRange({}, nullptr, nullptr));
  must(db->Close());
  return unless_reads(open_read_only({}), "b", "1");
}

std::string read_only_crashes_on_tracked_wal() {
  Options options = creating();
  options.track_and_verify_wals_in_manifest = true;
  DB* db = open(options);
  must(db->Put({}, "a", "1"));
  queue_flush(db, {db->DefaultColumnFamily()}, 60);
  must(db->SyncWAL());         // a closed WAL is tracked once it is synced
  copy_files("db", "killed");  // beside a writer, a read-only instance is undefined
  return unless_reads(open_read_only({}, "killed"), "a", "1");
}

std::string follower_fails_on_operands() {
  DB* db = open(appending());
  must(db->Merge({}, "a", "1"));
  must(db->Close());
  return unless_ok("GetMergeOperands", get_operands(open_read_only(appending()), "a"));
}

std::string tracked_wal_goes_missing() {
  Options options = rolling();
  options.track_and_verify_wals_in_manifest = true;
  DB* db = open(options);
  must(db->Put({}, "a", "1"));
  Checkpoint* checkpoint = nullptr;
  must(Checkpoint::Create(db, &checkpoint));
  must(checkpoint->CreateCheckpoint("checkpoint"));
  must(db->Close());
  return unless_ok("Open", DB::Open(options, "db", Opened().out()));
}

}  // namespace

std::vector<Program> copy_programs() {
  return {{"latest-backup-not-found", latest_backup_not_found},
          {"import-ignores-range-deletes", import_ignores_range_deletes},
          {"import-refuses-global-seqno", import_refuses_global_seqno},
          {"secondary-keeps-stale-memtable", secondary_keeps_stale_memtable},
          {"secondary-crashes-on-range-delete", secondary_crashes_on_range_delete},
          {"secondary-trips-on-new-family", secondary_trips_on_new_family},
          {"secondary-crashes-on-recreated-family", secondary_crashes_on_recreated_family},
          {"read-only-misses-blobs", read_only_misses_blobs},
          {"read-only-ignores-range-delete", read_only_ignores_range_delete},
          {"read-only-stops-at-range-delete", read_only_stops_at_range_delete},
          {"read-only-crashes-on-tracked-wal", read_only_crashes_on_tracked_wal},
          {"follower-fails-on-operands", follower_fails_on_operands},
          {"tracked-wal-goes-missing", tracked_wal_goes_missing},
          {"row-cache-hides-key", row_cache_hides_key}};
}

}  // namespace programs
