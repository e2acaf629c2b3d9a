// Errors, and syncs that never come, seen through a thin wrapper of the real file system.
#include <rocksdb/file_system.h>
#include <rocksdb/utilities/checkpoint.h>
#include <unistd.h>

#include <filesystem>
#include <limits>
#include <mutex>
#include <set>

#include "findings/rocksdb/programs/opening.h"
#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

class Watched final : public FileSystemWrapper {
 public:
  Watched() : FileSystemWrapper(FileSystem::Default()) {}
  [[nodiscard]] const char* Name() const override { return "Watched"; }

  // Appends fail if their path holds `part`. None does if it is empty.
  void fail(const std::string& part) {
    const std::lock_guard lock(mutex_);
    failing_ = part;
  }
  bool was_synced(const std::string& path) {
    const std::lock_guard lock(mutex_);
    return synced_.contains(path);
  }

  IOStatus NewWritableFile(const std::string& path, const FileOptions& options,
                           std::unique_ptr<FSWritableFile>* file, IODebugContext* debug) override {
    return watch(path, target()->NewWritableFile(path, options, file, debug), *file);
  }
  IOStatus ReopenWritableFile(const std::string& path, const FileOptions& options,
                              std::unique_ptr<FSWritableFile>* file,
                              IODebugContext* debug) override {
    return watch(path, target()->ReopenWritableFile(path, options, file, debug), *file);
  }

 private:
  struct File final : FSWritableFileOwnerWrapper {
    File(Watched& its_owner, std::string its_path, std::unique_ptr<FSWritableFile> real)
        : FSWritableFileOwnerWrapper(std::move(real)),
          owner(its_owner),
          path(std::move(its_path)) {}

    using FSWritableFileOwnerWrapper::Append;
    IOStatus Append(const Slice& data, const IOOptions& options, IODebugContext* debug) override {
      const std::lock_guard lock(owner.mutex_);
      const bool fails = !owner.failing_.empty() && path.find(owner.failing_) != std::string::npos;
      return fails ? IOStatus::NoSpace(path) : target()->Append(data, options, debug);
    }
    IOStatus Sync(const IOOptions& options, IODebugContext* debug) override {
      const std::lock_guard lock(owner.mutex_);
      owner.synced_.insert(path);
      return target()->Sync(options, debug);
    }

    Watched& owner;
    std::string path;
  };

  IOStatus watch(const std::string& path, IOStatus status, std::unique_ptr<FSWritableFile>& file) {
    if (status.ok()) file = std::make_unique<File>(*this, path, std::move(file));
    return status;
  }

  std::mutex mutex_;
  std::string failing_;
  std::set<std::string> synced_;
};

Watched& watched(Options& options) {
  struct ResumeByHand : EventListener {
    void OnErrorRecoveryBegin(BackgroundErrorReason, Status, bool* automatic) override {
      *automatic = false;
    }
  };
  static const auto files = std::make_shared<Watched>();
  static const std::unique_ptr<Env> env = NewCompositeEnv(files);
  options.env = env.get();
  options.listeners = {std::make_shared<ResumeByHand>()};
  return *files;
}

void must_fail(const Status& status) {
  if (status.ok()) must(Status::Aborted("the error was not noticed"));
}

std::string manifest_error_deletes_manifest() {
  Options options = creating();
  options.max_manifest_file_size = 1;
  Watched& files = watched(options);
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  files.fail("MANIFEST");
  must_fail(db->CompactFiles({}, live_tables(db), 1));
  db->Close().PermitUncheckedError();
  return unless_ok("Open", DB::Open({}, "db", Opened().out()));
}

std::string resume_leaves_database_stopped() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  must(db->Put({}, "a", "1"));
  files.fail(".sst");
  must_fail(db->Flush({}));
  files.fail("");
  must(db->Resume());
  db->GetEnv()->Schedule([](void*) { Env::Default()->SleepForMicroseconds(1'000'000); }, nullptr,
                         Env::HIGH);
  put_and_flush(db, "b", "2");
  return live_tables(db).size() == 2 ? "" : "a waiting Flush returns OK, with nothing flushed";
}

std::string resume_keeps_failed_wal() {
  Options options = creating();
  Watched& files = watched(options);
  DB* db = open(options);
  files.fail(".log");
  must_fail(db->Put({}, "a", "1"));
  files.fail("");
  must(db->Resume());
  return unless_ok("Put", db->Put({}, "a", "1"));
}

std::string failed_create_family_crashes() {
  Options options = creating();
  options.preserve_internal_time_seconds = 7200;
  Watched& files = watched(options);
  DB* db = open(options);
  files.fail("MANIFEST");
  ColumnFamilyHandle* family = nullptr;
  must_fail(db->CreateColumnFamily(options, "f", &family));
  return "";
}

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
  // The flush thread is busy, as with another database's flush.
  db->GetEnv()->Schedule([](void*) { sleep(2); }, nullptr, Env::HIGH);
  must(db->Put({}, "a", "1"));
  const std::string wal = files_in("db", ".log").back();
  FlushOptions queued;
  queued.wait = false;
  must(db->Flush(queued));
  must(db->Put({}, "b", "2"));
  Checkpoint* maker = nullptr;
  must(Checkpoint::Create(db, &maker));
  must(maker->CreateCheckpoint("copy", std::numeric_limits<std::uint64_t>::max()));
  const bool linked = std::filesystem::equivalent(wal, files_in("copy", ".log").front());
  return linked && !files.was_synced(wal) ? "the checkpoint links a WAL that is not synced" : "";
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

}  // namespace

std::vector<Program> error_programs() {
  return {{"manifest-error-deletes-manifest", manifest_error_deletes_manifest, fixed},
          {"resume-leaves-database-stopped", resume_leaves_database_stopped, fixed},
          {"resume-keeps-failed-wal", resume_keeps_failed_wal, fixed},
          {"failed-create-family-crashes", failed_create_family_crashes, fixed},
          {"kept-wal-is-not-synced", kept_wal_is_not_synced, alive},
          {"flush-skips-prepare-sync", flush_skips_prepare_sync, fixed},
          {"checkpoint-links-unsynced-wal", checkpoint_links_unsynced_wal, fixed},
          {"read-error-skips-file", read_error_skips_file, fixed}};
}

}  // namespace programs
