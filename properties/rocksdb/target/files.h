// What an application does with files itself, beside RocksDB.
#pragma once

#include <rocksdb/db.h>
#include <rocksdb/env.h>

#include <string>
#include <vector>

namespace reclaimsim::rocksdb_subject {

// Sorted. Empty if there is no such directory.
std::vector<std::string> names_in(rocksdb::Env& env, const std::string& directory);

// The table and blob files among them.
std::vector<std::string> data_files_in(rocksdb::Env& env, const std::string& directory);

rocksdb::Status sync_directory(rocksdb::Env& env, const std::string& directory);

// Undoes one DisableFileDeletions().
rocksdb::Status enable_file_deletions(rocksdb::DB& database);

// As much of it as the disk allows.
void remove_tree(rocksdb::Env& env, const std::string& directory);

}  // namespace reclaimsim::rocksdb_subject
