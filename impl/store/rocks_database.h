// One open RocksDB database.
#pragma once

#include <rocksdb/db.h>

#include <memory>
#include <string>
#include <vector>

#include "impl/store/compaction_tracker.h"
#include "impl/store/rocks_context.h"
#include "impl/store/table_files.h"

namespace reclaimsim::store {

class RocksDatabase final : public Database, public TableFiles {
 public:
  RocksDatabase(const RocksContext& context, std::string path, Access access);
  RocksDatabase(const RocksDatabase&) = delete;
  RocksDatabase& operator=(const RocksDatabase&) = delete;
  ~RocksDatabase() override;

  [[nodiscard]] bool writable() const { return writable_; }
  void checkpoint(const std::string& to);

  std::optional<std::string> get(Column column, std::string_view key) const override;
  void scan(Column column, std::string_view prefix, std::string_view from,
            const RowVisitor& visit) const override;
  void write(std::span<const Change> batch) override;
  void sync() override;
  TableFiles* table_files() override { return this; }
  [[nodiscard]] const TableFiles* table_files() const override { return this; }

  std::vector<TableFile> list(Column column) const override;
  bool same_inode(const std::string& one, const std::string& other) const override;
  FileKeys read_keys(const std::string& path, const std::string& prefix) const override;
  std::unique_ptr<TableWriter> writer(Column column, const std::string& path) const override;
  void ingest(Column column, const std::string& path) override;
  void flush_memtables() override;
  void compact(Column column, const std::string& prefix) override;
  std::vector<Compaction> take_compactions() override;
  void drop_files_outside(Column column, const std::string& prefix) override;
  void erase_rows_outside(Column column, const std::string& prefix) override;
  void truncate(Column column) override;

 private:
  [[nodiscard]] rocksdb::ColumnFamilyHandle* family(Column column) const;

  const RocksContext& context_;
  std::string path_;
  bool writable_;
  std::shared_ptr<CompactionTracker> tracker_;
  std::unique_ptr<rocksdb::DB> database_;
  // By column, with RocksDB's default family last; null where a column is not open.
  std::vector<rocksdb::ColumnFamilyHandle*> families_;
};

}  // namespace reclaimsim::store
