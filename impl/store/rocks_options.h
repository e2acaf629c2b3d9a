// How a storage on RocksDB is set up.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace rocksdb {
class Env;
}

namespace reclaimsim::store {

struct ColumnSpec {
  std::string name;
  bool read = false;     // reachable with Access::read; each one makes opening slower
  bool tracked = false;  // its tombstones can be listed, and its compactions are reported
};

struct RocksOptions {
  std::string root;
  std::vector<ColumnSpec> columns;
  rocksdb::Env* env = nullptr;  // null for the real file system
  // Where the inputs of tracked compactions are linked before RocksDB deletes them. Only a
  // database opened with Access::create is tracked, and only it compacts by itself.
  std::string backup_directory = {};
  // No threads, timers, logs or compactions of RocksDB's own accord, and small buffers.
  bool deterministic = false;
  std::uint64_t sst_bytes = std::uint64_t{64} << 20U;
};

}  // namespace reclaimsim::store
