// Files that stay when nothing needs them.
#include <rocksdb/convenience.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "findings/rocksdb/programs/scene.h"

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

}  // namespace

std::vector<Program> leak_programs() {
  return {{"last-blob-file-stays", last_blob_file_stays},
          {"unfinished-blob-file-stays", unfinished_blob_file_stays}};
}

}  // namespace programs
