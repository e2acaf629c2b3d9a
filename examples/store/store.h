// The code under test: values in files of their own, and a RocksDB index from key to file.
// It knows nothing of the simulation, and runs on a real disk with the default Env.
#pragma once

#include <rocksdb/db.h>

#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

using Rows = std::map<std::string, std::string>;

class Store {
 public:
  Store(rocksdb::Options options, bool sync_directory)
      : options_(std::move(options)), sync_directory_(sync_directory) {}

  rocksdb::Status open() {
    rocksdb::Status status = options_.env->CreateDirIfMissing("values");
    if (status.ok()) status = open_index();
    return status.ok() ? sync(".") : status;
  }

  // A power loss may take the latest puts that were not `durable`.
  rocksdb::Status put(const std::string& key, const std::string& value, bool durable) {
    const std::string file = "values/" + std::to_string(index_->GetLatestSequenceNumber());
    rocksdb::Status status = rocksdb::WriteStringToFile(options_.env, value, file, true);
    // The bug: the file's bytes are synced, but without this its name is not.
    if (status.ok() && sync_directory_) status = sync("values");
    rocksdb::WriteOptions write;
    write.sync = durable;
    return status.ok() ? index_->Put(write, key, file) : status;
  }

  rocksdb::Status read_all(Rows& rows) {
    rocksdb::Status status = read_index(rows);
    for (auto& [key, value] : rows) {
      const std::string file = value;
      if (status.ok()) status = rocksdb::ReadFileToString(options_.env, file, &value);
    }
    return status;
  }

  // Deletes the files of overwritten values, once no crash can bring their rows back.
  rocksdb::Status collect() {
    Rows rows;
    std::vector<std::string> names;
    rocksdb::Status status = index_->CompactRange({}, nullptr, nullptr);
    if (status.ok()) status = read_index(rows);
    if (status.ok()) status = options_.env->GetChildren("values", &names);
    std::set<std::string> live;
    for (const auto& [key, file] : rows) live.insert(file);
    for (const std::string& name : names) {
      const std::string file = "values/" + name;
      if (status.ok() && !live.contains(file)) status = options_.env->DeleteFile(file);
    }
    return status;
  }

 private:
  rocksdb::Status open_index() {
#if ROCKSDB_MAJOR >= 10
    return rocksdb::DB::Open(options_, "index", &index_);
#else
    rocksdb::DB* index = nullptr;
    rocksdb::Status status = rocksdb::DB::Open(options_, "index", &index);
    index_.reset(index);
    return status;
#endif
  }

  rocksdb::Status read_index(Rows& files) {
    files.clear();
    const std::unique_ptr<rocksdb::Iterator> row(index_->NewIterator({}));
    for (row->SeekToFirst(); row->Valid(); row->Next()) {
      files[row->key().ToString()] = row->value().ToString();
    }
    return row->status();
  }

  rocksdb::Status sync(const std::string& path) {
    std::unique_ptr<rocksdb::Directory> directory;
    const rocksdb::Status status = options_.env->NewDirectory(path, &directory);
    return status.ok() ? directory->Fsync() : status;
  }

  rocksdb::Options options_;
  bool sync_directory_;
  std::unique_ptr<rocksdb::DB> index_;
};
