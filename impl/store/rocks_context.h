// What all the RocksDB databases of one storage share.
#pragma once

#include <rocksdb/options.h>

#include <string>
#include <string_view>

#include "impl/store/rocks_options.h"
#include "impl/store/storage.h"

namespace reclaimsim::store {

struct RocksContext {
  explicit RocksContext(RocksOptions chosen);

  [[nodiscard]] std::string absolute(const std::string& path) const {
    return options.root + '/' + path;
  }
  [[nodiscard]] const rocksdb::ColumnFamilyOptions& column_options(Column column) const {
    return options.columns[static_cast<std::size_t>(column)].tracked ? tracked : plain;
  }

  RocksOptions options;
  rocksdb::DBOptions database;
  rocksdb::ColumnFamilyOptions plain;
  rocksdb::ColumnFamilyOptions tracked;
};

// Throws StoreError unless `status` is OK.
void check(const rocksdb::Status& status, std::string_view action, std::string_view path);

}  // namespace reclaimsim::store
