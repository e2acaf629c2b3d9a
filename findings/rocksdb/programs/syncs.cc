// Syncs that never come.
#include <rocksdb/utilities/checkpoint.h>

#include <filesystem>
#include <limits>

#include "findings/rocksdb/programs/scene.h"
#include "findings/rocksdb/programs/watched.h"

namespace programs {
namespace {

std::string kept_wal_is_not_synced() {
  must(open(creating(), "first")->Put({}, "a", "1"));
  copy_files("first", "db");
  const std::string wal = files_in("db", ".log").back();
  Options options = creating();
  options.avoid_flush_during_recovery = true;
  Watched& files = watched(options);
  DB* db = open(options);
  must(db->Put(synced(), "b", "2"));
  must(db->SyncWAL());
  return files.was_synced(wal) ? "" : "the only copy of a is still unsynced after SyncWAL";
}

std::string flush_skips_prepare_sync() {
  Options options = creating();
  Watched& files = watched(options);
  TransactionDB* db = open_locking(options);
  const std::unique_ptr<Transaction> transaction(db->BeginTransaction({}));
  must(transaction->SetName("t"));
  must(transaction->Prepare());
  const std::string wal = files_in("db", ".log").back();
  put_and_flush(db, "a", "1");
  return files.was_synced(wal) ? "" : "a later write is in a table, and the prepare is unsynced";
}

std::string checkpoint_links_unsynced_wal() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  must(db->Put({}, "a", "1"));
  const std::string wal = files_in("db", ".log").back();
  queue_flush(db, {db->DefaultColumnFamily()}, 2);
  must(db->Put({}, "b", "2"));
  Checkpoint* maker = nullptr;
  must(Checkpoint::Create(db, &maker));
  must(maker->CreateCheckpoint("copy", std::numeric_limits<std::uint64_t>::max()));
  const bool linked = std::filesystem::equivalent(wal, files_in("copy", ".log").front());
  return linked && !files.was_synced(wal) ? "the checkpoint links a WAL that is not synced" : "";
}

}  // namespace

std::vector<Program> sync_programs() {
  return {{"kept-wal-is-not-synced", kept_wal_is_not_synced},
          {"flush-skips-prepare-sync", flush_skips_prepare_sync},
          {"checkpoint-links-unsynced-wal", checkpoint_links_unsynced_wal}};
}

}  // namespace programs
