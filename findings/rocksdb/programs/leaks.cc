// Files that stay when nothing needs them.
#include <rocksdb/convenience.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "findings/rocksdb/programs/opening.h"
#include "findings/rocksdb/programs/watched.h"

namespace programs {
namespace {

Options with_blobs() {
  Options options = creating();
  options.enable_blob_files = true;
  return options;
}

std::string unless_blobs_are_gone() {
  return files_in("db", ".blob").empty() ? "" : "a blob file stays, with no table left";
}

std::string last_blob_file_stays() {
  DB* db = open(with_blobs());
  must(db->Put({}, "a", "1"));
  must(db->CompactRange({}, nullptr, nullptr));
  must(DeleteFilesInRange(db, db->DefaultColumnFamily(), nullptr, nullptr));
  must(db->CompactRange({}, nullptr, nullptr));
  must(db->Close());
  return unless_blobs_are_gone();
}

// It begins its blob file before its table.
void die_inside_compaction() {
  struct Killer : EventListener {
    void OnTableFileCreationStarted(const TableFileCreationBriefInfo& info) override {
      if (info.reason == TableFileCreationReason::kCompaction) raise(SIGKILL);
    }
  };
  Options options = with_blobs();
  options.blob_file_starting_level = 1;
  options.listeners = {std::make_shared<Killer>()};
  DB* db = open(options);
  put_and_flush(db, "a", "1");
  must(db->CompactFiles({}, live_tables(db), 1));
}

std::string unfinished_blob_file_stays() {
  if (fork() == 0) {
    die_inside_compaction();
    _exit(0);
  }
  wait(nullptr);
  if (files_in("db", ".blob").empty()) must(Status::Aborted("the kill left no blob file"));
  DB* db = open(with_blobs());
  must(db->Delete({}, "a"));
  must(db->CompactRange({}, nullptr, nullptr));
  must(db->Close());
  must(open(with_blobs())->Close());
  return unless_blobs_are_gone();
}

std::string failed_open_keeps_wal_open() {
  Options options = creating();
  options.wal_compression = kZSTD;
  watched(options).fail(Call::append, ".log");
  Opened db;
  must_fail(DB::Open(options, "db", db.out()));
  for (const auto& descriptor : std::filesystem::directory_iterator("/proc/self/fd")) {
    const std::filesystem::path file = std::filesystem::read_symlink(descriptor);
    if (file.extension() == ".log") return file.filename().string() + " is still open";
  }
  return "";
}

}  // namespace

std::vector<Program> leak_programs() {
  return {{"failed-open-keeps-wal-open", failed_open_keeps_wal_open},
          {"last-blob-file-stays", last_blob_file_stays},
          {"unfinished-blob-file-stays", unfinished_blob_file_stays}};
}

}  // namespace programs
