// Short ways to use files and databases on a disk.
#pragma once

#include <gtest/gtest.h>
#include <rocksdb/db.h>
#include <rocksdb/utilities/checkpoint.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <set>
#include <string>

#include "reclaimsim/disk.h"
#include "reclaimsim/rocksdb_options.h"

#define EXPECT_OK(call) EXPECT_EQ((call).ToString(), "OK")

namespace reclaimsim {

inline constexpr Fault kPowerLoss{.kind = Fault::Kind::power_loss};
inline const std::string kAbsent = "(absent)";

inline rocksdb::Status sync_directory(Disk& disk, const std::string& path) {
  std::unique_ptr<rocksdb::Directory> directory;
  const rocksdb::Status status = disk.env()->NewDirectory(path, &directory);
  return status.ok() ? directory->Fsync() : status;
}

inline void append(Disk& disk, const std::string& path, const std::string& bytes, bool sync) {
  std::unique_ptr<rocksdb::WritableFile> file;
  ASSERT_TRUE(disk.env()->ReopenWritableFile(path, &file, {}).ok());
  EXPECT_OK(file->Append(bytes));
  EXPECT_OK(sync ? file->Sync() : file->Flush());
}

inline std::string contents(Disk& disk, const std::string& path) {
  std::string bytes;
  return rocksdb::ReadFileToString(disk.env(), path, &bytes).ok() ? bytes : kAbsent;
}

inline Disk after(const Disk& disk, Fault fault) {
  Disk copy(disk);
  copy.strike(fault);
  copy.restart();
  return copy;
}

using Outcomes = std::set<std::string>;

// The contents of `paths`, joined, after each of many power losses. A zero byte shows as 0.
inline Outcomes outcomes(const Disk& disk, const std::vector<std::string>& paths,
                         Fault fault = kPowerLoss) {
  constexpr std::uint64_t kTears = 200;
  Outcomes seen;
  for (fault.tear = 0; fault.tear < kTears; ++fault.tear) {
    Disk torn = after(disk, fault);
    std::string outcome;
    for (const std::string& path : paths) {
      outcome += (contents(torn, path) == kAbsent ? "-" : contents(torn, path)) + ";";
    }
    std::replace(outcome.begin(), outcome.end(), '\0', '0');
    seen.insert(outcome);
  }
  return seen;
}

inline std::size_t thread_count() {
  return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

inline rocksdb::Options options_on(Disk& disk) {
  rocksdb::Options options;
  options.create_if_missing = true;
  make_deterministic(options, disk);
  return options;
}

// Null on failure.
inline std::unique_ptr<rocksdb::DB> open_database(const rocksdb::Options& options,
                                                  const std::string& path = "/db") {
  std::unique_ptr<rocksdb::DB> database;
  open_rocksdb(options, path, database).PermitUncheckedError();
  return database;
}

inline std::string value_of(rocksdb::DB& database, const std::string& key) {
  std::string value;
  return database.Get({}, key, &value).ok() ? value : kAbsent;
}

inline rocksdb::Status checkpoint(rocksdb::DB& database, const std::string& path) {
  rocksdb::Checkpoint* maker = nullptr;
  EXPECT_OK(rocksdb::Checkpoint::Create(&database, &maker));
  return std::unique_ptr<rocksdb::Checkpoint>(maker)->CreateCheckpoint(path);
}

struct RealDirectory {
  RealDirectory() {
    std::string pattern = testing::TempDir() + "reclaimsim-disk-XXXXXX";
    path = mkdtemp(pattern.data());
  }
  ~RealDirectory() { std::filesystem::remove_all(path); }
  std::filesystem::path path;
};

}  // namespace reclaimsim
