// The options that make a RocksDB database deterministic on a simulated disk.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "reclaimsim/disk.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class DB;
class Status;
struct Options;
}  // namespace rocksdb

namespace reclaimsim {

// Points `options` at the disk. Call it last. Returns a sentence on each option that it changes; a
// run's report lists those that you had set yourself.
//
// With Subject::threads off, it also turns off what would start a thread, and makes memtables too
// large to fill, because their memory use differs between runs: flush by calling Flush(). Give
// every column family these same memtable options.
std::vector<std::string> make_deterministic(rocksdb::Options& options, Disk& disk);

// DB::Open, whose signature differs between releases.
rocksdb::Status open_rocksdb(const rocksdb::Options& options, const std::string& path,
                             std::unique_ptr<rocksdb::DB>& database);

// A simulated kill ends in a close, and a TransactionDB that writes before it commits asserts there
// that no transaction is prepared. Call this first to excuse it. Does nothing to other databases.
void expect_kill(rocksdb::DB& database);

}  // namespace reclaimsim
