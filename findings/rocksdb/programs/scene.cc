#include "findings/rocksdb/programs/scene.h"

#include <rocksdb/merge_operator.h>
#include <rocksdb/sst_file_writer.h>
#include <unistd.h>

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

Options appending() {
  struct Append : MergeOperator {
    [[nodiscard]] const char* Name() const override { return "Append"; }
    bool FullMergeV2(const MergeOperationInput& in, MergeOperationOutput* out) const override {
      out->new_value = in.existing_value == nullptr ? "" : in.existing_value->ToString();
      for (const Slice& operand : in.operand_list) out->new_value += operand.ToStringView();
      return true;
    }
  };
  Options options = creating();
  options.merge_operator = std::make_shared<Append>();
  return options;
}

Options rolling() {
  Options options = creating();
  options.max_manifest_file_size = 1;
  [](auto& later) {
    if constexpr (requires { later.max_manifest_space_amp_pct; })
      later.max_manifest_space_amp_pct = 0;
  }(options);
  return options;
}

DB* open(const Options& options, const std::string& path) {
  Opened db;
  must(DB::Open(options, path, db.out()));
  return db.release();
}

DB* open_read_only(const Options& options, const std::string& path) {
  Opened db;
  must(DB::OpenForReadOnly(options, path, db.out()));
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

WriteOptions unlogged() {
  WriteOptions options;
  options.disableWAL = true;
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

Status multi_get(DB* db, const Slice& key, const ReadOptions& options) {
  PinnableSlice value;
  Status status;
  db->MultiGet(options, db->DefaultColumnFamily(), 1, &key, &value, &status);
  return status;
}

Status get_operands(DB* db, const Slice& key) {
  PinnableSlice operand;
  GetMergeOperandsOptions room;
  room.expected_max_number_of_operands = 1;
  int count = 0;
  return db->GetMergeOperands({}, db->DefaultColumnFamily(), key, &operand, &room, &count);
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

void occupy_flush_thread(unsigned seconds) {
  const auto wait = [](void* its_seconds) {
    sleep(*std::unique_ptr<unsigned>(static_cast<unsigned*>(its_seconds)));
  };
  Env::Default()->Schedule(wait, new unsigned(seconds), Env::HIGH);
}

void queue_flush(DB* db, const std::vector<ColumnFamilyHandle*>& families, unsigned wait_seconds) {
  occupy_flush_thread(wait_seconds);
  FlushOptions later;
  later.wait = false;
  must(db->Flush(later, families));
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
