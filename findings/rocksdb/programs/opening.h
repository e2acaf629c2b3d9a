#pragma once

#include <rocksdb/db.h>

#include <memory>

namespace programs {

// The out-parameter of DB::Open and its kin, whose type differs between releases.
struct Opened {
#if ROCKSDB_MAJOR >= 10
  std::unique_ptr<rocksdb::DB> db;
  rocksdb::DB* release() { return db.release(); }
#else
  rocksdb::DB* db = nullptr;
  [[nodiscard]] rocksdb::DB* release() const { return db; }
#endif
  auto* out() { return &db; }
};

}  // namespace programs
