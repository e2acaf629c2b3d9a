// One open database, with the handles of all its column families.
#pragma once

#include <rocksdb/db.h>
#include <rocksdb/utilities/optimistic_transaction_db.h>
#include <rocksdb/utilities/transaction_db.h>

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "model/rocksdb/store.h"
#include "properties/rocksdb/target/config.h"

namespace reclaimsim::rocksdb_subject {

namespace model = rocksdb_model;
using rocksdb::Status;
using Family = rocksdb::ColumnFamilyHandle;

struct Opening {
  enum class Mode { create, writable, read_only, secondary };
  Mode mode = Mode::writable;
  std::string directory;
  std::string wal_directory = {};  // if it is another
  std::shared_ptr<rocksdb::EventListener> listener = {};
  bool demands_whole_wal = false;
};

// What a read sees: a snapshot, a timestamp, or with neither the latest state.
struct ReadPoint {
  const rocksdb::Snapshot* snapshot = nullptr;
  const rocksdb::Slice* timestamp = nullptr;

  friend bool operator==(const ReadPoint&, const ReadPoint&) = default;
};

class Instance {
 public:
  // Opens every column family that the manifest lists. Null, with `status` set, on failure.
  static std::unique_ptr<Instance> open(const Config& config, Disk& disk, const Opening& opening,
                                        Status& status);
  Instance() = default;
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() { release_handles(); }

  Status close();

  [[nodiscard]] rocksdb::DB& db() const { return *db_; }
  [[nodiscard]] const rocksdb::Options& options(std::string_view family) const;
  [[nodiscard]] rocksdb::ReadOptions reading(ReadPoint point = {}) const;
  // Null unless the database is of that kind.
  [[nodiscard]] rocksdb::TransactionDB* locking() const { return locking_; }
  [[nodiscard]] rocksdb::OptimisticTransactionDB* optimistic() const { return optimistic_; }

  [[nodiscard]] const std::map<std::string, Family*, std::less<>>& families() const {
    return families_;
  }
  [[nodiscard]] Family* family(std::string_view name) const;  // null if there is none
  void adopt(Family* handle);

  // The caller then destroys the handles, before this instance closes.
  std::map<std::string, Family*, std::less<>> give_up_families() {
    return std::exchange(families_, {});
  }

  // A retired handle has no name here any more, but stays valid until it is released.
  void retire(std::string_view name);
  void release_retired();
  [[nodiscard]] bool has_retired() const { return !retired_.empty(); }

  // What an exported program calls it.
  [[nodiscard]] const char* variable() const { return variable_; }

  [[nodiscard]] rocksdb::ColumnFamilyMetaData layout(Family* handle) const;

 private:
  Status open_as(const Config& config, const Opening& opening,
                 const std::vector<rocksdb::ColumnFamilyDescriptor>& descriptors,
                 std::vector<Family*>& handles);
  void release_handles();

  rocksdb::Options options_;
  rocksdb::ReadOptions reading_;
  std::map<std::string, rocksdb::Options, std::less<>> family_options_;  // where they differ
  std::unique_ptr<rocksdb::DB> db_;
  rocksdb::TransactionDB* locking_ = nullptr;
  rocksdb::OptimisticTransactionDB* optimistic_ = nullptr;
  std::map<std::string, Family*, std::less<>> families_;
  std::vector<Family*> retired_;
  const char* variable_ = "copy";
};

}  // namespace reclaimsim::rocksdb_subject
