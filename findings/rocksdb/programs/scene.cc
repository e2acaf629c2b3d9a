#include "findings/rocksdb/programs/scene.h"

#include <rocksdb/sst_file_writer.h>

#include <algorithm>
#include <filesystem>

#include "findings/rocksdb/programs/opening.h"

namespace programs {

Options creating() {
  Options options;
  options.create_if_missing = true;
  options.level_compaction_dynamic_level_bytes = false;
  return options;
}

DB* open(const Options& options, const std::string& path) {
  Opened db;
  must(DB::Open(options, path, db.out()));
  return db.release();
}

TransactionDB* open_locking(const Options& options, const std::string& path,
                            TxnDBWritePolicy policy) {
  TransactionDBOptions locking;
  locking.write_policy = policy;
  TransactionDB* db = nullptr;
  must(TransactionDB::Open(options, locking, path, &db));
  return db;
}

ColumnFamilyHandle* create_family(DB* db, const Options& options) {
  ColumnFamilyHandle* family = nullptr;
  must(db->CreateColumnFamily(options, "f", &family));
  return family;
}

Transaction* prepare_put(TransactionDB* db, const std::string& key, const std::string& value) {
  Transaction* transaction = db->BeginTransaction(synced());
  must(transaction->SetName("t"));
  must(transaction->Put(key, value));
  must(transaction->Prepare());
  return transaction;
}

WriteOptions synced() {
  WriteOptions options;
  options.sync = true;
  return options;
}

void put_and_flush(DB* db, const std::string& key, const std::string& value) {
  must(db->Put({}, key, value));
  must(db->Flush({}));
}

void ingest(DB* db, const std::string& key, const std::string& value,
            const IngestExternalFileOptions& options) {
  ingest_rows(db, {{key, value}}, options);
}

void ingest_rows(DB* db, const std::map<std::string, std::string>& rows,
                 const IngestExternalFileOptions& options) {
  SstFileWriter writer({}, db->GetOptions());
  must(writer.Open("external.sst"));
  for (const auto& [key, value] : rows) must(writer.Put(key, value));
  must(writer.Finish());
  must(db->IngestExternalFile({"external.sst"}, options));
}

std::vector<std::string> live_tables(DB* db) {
  std::vector<LiveFileMetaData> files;
  db->GetLiveFilesMetaData(&files);
  std::vector<std::string> names(files.size());
  std::ranges::transform(files, names.begin(), &LiveFileMetaData::name);
  return names;
}

std::vector<std::string> files_in(const std::string& directory, const std::string& extension) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(directory)) {
    if (entry.path().extension() == extension) paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  return paths;
}

void copy_files(const std::string& from, const std::string& to) {
  // A flush deletes its WAL a moment after it has woken its caller.
  Env::Default()->SleepForMicroseconds(200'000);
  std::filesystem::copy(from, to);
}

std::string unless_ok(const std::string& call, const Status& status) {
  return status.ok() ? "" : call + " fails: " + status.ToString();
}

std::string unless_reads(DB* db, const std::string& key, const std::string& expected,
                         ColumnFamilyHandle* family) {
  std::string value;
  const Status status =
      db->Get({}, family != nullptr ? family : db->DefaultColumnFamily(), key, &value);
  if (!status.IsNotFound()) must(status);
  if (value == expected) return "";
  return key + " reads as " + (status.ok() ? value : "nothing") + ", and should be " +
         (expected.empty() ? "nothing" : expected);
}

}  // namespace programs
