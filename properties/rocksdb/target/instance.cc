#include "properties/rocksdb/target/instance.h"

#include "properties/rocksdb/target/timestamps.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// Calls `open` with the kind of out-parameter that this release takes.
template <typename Open>
Status open_into(std::unique_ptr<rocksdb::DB>& db, const Open& open) {
#if ROCKSDB_MAJOR >= 10
  return open(&db);
#else
  rocksdb::DB* opened = nullptr;
  Status status = open(&opened);
  if (status.ok()) db.reset(opened);
  return status;
#endif
}

rocksdb::TransactionDBOptions locking_options(const Config& config) {
  rocksdb::TransactionDBOptions options;
  if (!config.has_threads()) options.transaction_lock_timeout = options.default_lock_timeout = 0;
  options.num_stripes = 1;
  options.rollback_merge_operands = true;
  if (config.is("transactions", "write-prepared")) options.write_policy = rocksdb::WRITE_PREPARED;
  if (config.is("transactions", "write-unprepared")) {
    options.write_policy = rocksdb::WRITE_UNPREPARED;
    options.default_write_batch_flush_threshold = 1;
  }
  return options;
}

}  // namespace

std::unique_ptr<Instance> Instance::open(const Config& config, Disk& disk, const Opening& opening,
                                         Status& status) {
  auto instance = std::make_unique<Instance>();
  rocksdb::Options& options = instance->options_ = config.options(disk);
  instance->reading_ = config.read_options();
  if (config.has_timestamps()) instance->reading_.timestamp = end_of_time();
  if (opening.demands_whole_wal)
    options.wal_recovery_mode = rocksdb::WALRecoveryMode::kAbsoluteConsistency;
  options.wal_dir = opening.wal_directory;
  if (opening.listener) options.listeners = {opening.listener};
  if (opening.listener) instance->variable_ = "db";
  if (opening.mode == Opening::Mode::secondary) {
    options.max_open_files = -1;
    instance->variable_ = "secondary";
  }

  for (const char* family : {"f", "g"}) {
    if (&config.of(family) != &config) {
      instance->family_options_[family] = config.of(family).options(disk);
    }
  }

  std::vector<std::string> names = {rocksdb::kDefaultColumnFamilyName, "f", "g"};
  if (opening.mode == Opening::Mode::create) {
    options.create_if_missing = options.create_missing_column_families = true;
    names.resize(to_number(config.word("families")));
  } else {
    names.clear();
    status = rocksdb::DB::ListColumnFamilies(options, opening.directory, &names);
    if (!status.ok()) return nullptr;
  }
  std::vector<rocksdb::ColumnFamilyDescriptor> descriptors;
  descriptors.reserve(names.size());
  for (const std::string& name : names) descriptors.emplace_back(name, instance->options(name));

  std::vector<Family*> handles;
  status = instance->open_as(config, opening, descriptors, handles);
  if (!status.ok()) return nullptr;
  for (Family* handle : handles) instance->adopt(handle);
  // With one family, this way to open may choose a special implementation, and returns no handle.
  if (handles.empty()) instance->adopt(instance->db_->DefaultColumnFamily());
  return instance;
}

Status Instance::open_as(const Config& config, const Opening& opening,
                         const std::vector<rocksdb::ColumnFamilyDescriptor>& descriptors,
                         std::vector<Family*>& handles) {
  using rocksdb::DB;
  const std::string& path = opening.directory;
  if (opening.mode == Opening::Mode::read_only) {
    return open_into(db_, [&](auto* db) {
      return descriptors.size() == 1
                 ? DB::OpenForReadOnly(options_, path, db)
                 : DB::OpenForReadOnly(options_, path, descriptors, &handles, db);
    });
  }
  if (opening.mode == Opening::Mode::secondary) {
    return open_into(db_, [&](auto* db) {
      return DB::OpenAsSecondary(options_, path, "/secondary", descriptors, &handles, db);
    });
  }
  if (!config.transactional()) {
    return open_into(db_,
                     [&](auto* db) { return DB::Open(options_, path, descriptors, &handles, db); });
  }
  if (config.is("transactions", "optimistic")) {
    rocksdb::OptimisticTransactionDBOptions few_locks;
    few_locks.occ_lock_buckets = 16;
    Status status = rocksdb::OptimisticTransactionDB::Open(options_, few_locks, path, descriptors,
                                                           &handles, &optimistic_);
    if (status.ok()) db_.reset(optimistic_);
    return status;
  }
  Status status = rocksdb::TransactionDB::Open(options_, locking_options(config), path, descriptors,
                                               &handles, &locking_);
  if (status.ok()) db_.reset(locking_);
  return status;
}

Status Instance::close() {
  release_handles();
  Status status = db_->Close();
  db_.reset();
  return status;
}

const rocksdb::Options& Instance::options(std::string_view family) const {
  const auto found = family_options_.find(family);
  return found == family_options_.end() ? options_ : found->second;
}

rocksdb::ReadOptions Instance::reading(ReadPoint point) const {
  rocksdb::ReadOptions options = reading_;
  options.snapshot = point.snapshot;
  if (point.timestamp != nullptr) options.timestamp = point.timestamp;
  return options;
}

Family* Instance::family(std::string_view name) const {
  const auto found = families_.find(name);
  return found == families_.end() ? nullptr : found->second;
}

void Instance::adopt(Family* handle) { families_[handle->GetName()] = handle; }

void Instance::retire(std::string_view name) {
  const auto found = families_.find(name);
  if (found == families_.end()) return;
  retired_.push_back(found->second);
  families_.erase(found);
}

void Instance::release_retired() {
  for (Family* handle : std::exchange(retired_, {})) {
    if (handle != db_->DefaultColumnFamily()) db_->DestroyColumnFamilyHandle(handle);
  }
}

void Instance::release_handles() {
  while (!families_.empty()) retire(families_.begin()->first);
  release_retired();
}

rocksdb::ColumnFamilyMetaData Instance::layout(Family* handle) const {
  rocksdb::ColumnFamilyMetaData metadata;
  db_->GetColumnFamilyMetaData(handle, &metadata);
  return metadata;
}

}  // namespace reclaimsim::rocksdb_subject
