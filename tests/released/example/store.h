// The code under test: values in files of their own, and a RocksDB index from key to file.
// It knows nothing of the simulation, and runs on a real disk with the default Env.
#pragma once

#include <rocksdb/db.h>

#include <memory>
#include <string>

class Store {
 public:
  Store(const rocksdb::Options& options, bool sync_directory)
      : options_(options), sync_directory_(sync_directory) {}

  rocksdb::Status open() {
    rocksdb::DB* index = nullptr;
    rocksdb::Status status = options_.env->CreateDirIfMissing("values");
    if (status.ok()) status = rocksdb::DB::Open(options_, "index", &index);
    index_.reset(index);
    return status.ok() ? sync(".") : status;
  }

  rocksdb::Status put(const std::string& key, const std::string& value) {
    const std::string file = "values/" + std::to_string(index_->GetLatestSequenceNumber());
    rocksdb::Status status = rocksdb::WriteStringToFile(options_.env, value, file, /*sync=*/true);
    // The bug: the file's bytes are synced, but without this its name is not.
    if (status.ok() && sync_directory_) status = sync("values");

    std::string old_file;
    const bool overwrites = index_->Get({}, key, &old_file).ok();
    rocksdb::WriteOptions durable;
    durable.sync = true;
    if (status.ok()) status = index_->Put(durable, key, file);
    return status.ok() && overwrites ? options_.env->DeleteFile(old_file) : status;
  }

  // The value, "absent", or what went wrong.
  std::string get(const std::string& key) {
    std::string file;
    std::string value;
    rocksdb::Status status = index_->Get({}, key, &file);
    if (status.IsNotFound()) return "absent";
    if (status.ok()) status = rocksdb::ReadFileToString(options_.env, file, &value);
    return status.ok() ? value : status.ToString();
  }

  rocksdb::Status compact() { return index_->CompactRange({}, nullptr, nullptr); }

 private:
  rocksdb::Status sync(const std::string& path) {
    std::unique_ptr<rocksdb::Directory> directory;
    const rocksdb::Status status = options_.env->NewDirectory(path, &directory);
    return status.ok() ? directory->Fsync() : status;
  }

  rocksdb::Options options_;
  bool sync_directory_;
  std::unique_ptr<rocksdb::DB> index_;
};
