// RocksDB with its default Env and its own threads, on a mount.
#include <rocksdb/file_system.h>

#include <functional>

#include "reclaimsim/recovery.h"
#include "tests/mount/fixture.h"

namespace reclaimsim {
namespace {

class DefaultEnv : public Mounted {
 protected:
  DefaultEnv() {
    options.create_if_missing = true;
    synced.sync = true;
  }

  std::unique_ptr<rocksdb::DB> open_here() {
    std::unique_ptr<rocksdb::DB> database;
    EXPECT_OK(open_rocksdb(options, root, database));
    return database;
  }

  rocksdb::Options options;
  rocksdb::WriteOptions synced;
};

TEST_F(DefaultEnv, APowerLossTakesOnlyUnsyncedWrites) {
  auto database = open_here();
  EXPECT_OK(database->Put({}, "flushed", "1"));
  EXPECT_OK(database->Flush({}));
  EXPECT_OK(database->Put(synced, "synced", "2"));
  EXPECT_OK(database->Put({}, "unsynced", "3"));
  disk.strike(kPowerLoss);
  database.reset();
  disk.restart();

  database = open_here();
  EXPECT_EQ(value_of(*database, "flushed"), "1");
  EXPECT_EQ(value_of(*database, "synced"), "2");
  EXPECT_EQ(value_of(*database, "unsynced"), kAbsent);
}

TEST_F(DefaultEnv, ALockHoldsUntilTheProcessIsKilled) {
  auto database = open_here();
  EXPECT_OK(database->Put({}, "unsynced", "1"));
  EXPECT_EQ(open_database(options, root), nullptr);
  abandon(std::move(database));
  crash({});
  EXPECT_EQ(value_of(*open_here(), "unsynced"), "1");
}

TEST_F(DefaultEnv, TheInfoLogIsNoFile) {
  open_here();
  EXPECT_TRUE(fs::exists(root / "CURRENT"));
  EXPECT_FALSE(fs::exists(root / "LOG"));
}

TEST_F(DefaultEnv, ARealDatabaseBesideAMountKeepsItsLogAndItsLock) {
  const RealDirectory elsewhere;
  const auto database = open_database(options, elsewhere.path);
  ASSERT_NE(database, nullptr);
  EXPECT_TRUE(fs::exists(elsewhere.path / "LOG"));
  EXPECT_EQ(open_database(options, elsewhere.path), nullptr);
  EXPECT_EQ(disk.operations(), 0);
}

TEST_F(DefaultEnv, AnEnvOnTheDefaultFileSystemWorks) {
  const std::shared_ptr env = rocksdb::NewCompositeEnv(rocksdb::FileSystem::Default());
  abandon(env);
  options.env = env.get();
  auto database = open_here();
  EXPECT_OK(database->Put(synced, "key", "1"));
  abandon(std::move(database));
  crash(kPowerLoss);
  EXPECT_EQ(value_of(*open_here(), "key"), "1");
  EXPECT_FALSE(fs::exists(root / "LOG"));
}

TEST_F(DefaultEnv, NoWayOfUsingFilesIsRefused) {
  const std::vector<std::function<void()>> settings = {
      [&] { options.bytes_per_sync = options.wal_bytes_per_sync = 1; },
      [&] { options.use_fsync = options.strict_bytes_per_sync = true; },
      [&] { options.recycle_log_file_num = 2; },
      [&] { options.use_direct_reads = options.use_direct_io_for_flush_and_compaction = true; },
      [&] { options.allow_mmap_reads = options.allow_mmap_writes = true; },
      [&] { options.enable_blob_files = true; },
  };
  const rocksdb::Options plain = options;
  for (const auto& set : settings) {
    options = plain;
    set();
    auto database = open_here();
    for (const std::string key : {"a", "b"}) {
      EXPECT_OK(database->Put({}, key, std::string(5000, 'v')));
      EXPECT_OK(database->Flush({}));
    }
    EXPECT_OK(database->CompactRange({}, nullptr, nullptr));
    EXPECT_OK(checkpoint(*database, root / "copy"));
    sync_path(root);
    database.reset();
    // RocksDB does not sync a mapped file after it has cut it to size.
    crash(options.allow_mmap_writes ? Fault() : kPowerLoss);
    EXPECT_EQ(value_of(*open_here(), "a"), std::string(5000, 'v'));
    EXPECT_EQ(value_of(*open_database(options, root / "copy"), "b"), std::string(5000, 'v'));
    EXPECT_OK(rocksdb::DestroyDB(root / "copy", options));
    EXPECT_OK(rocksdb::DestroyDB(root, options));
    EXPECT_FALSE(fs::exists(root));
  }
}

TEST_F(DefaultEnv, AFullDiskFailsAWrite) {
  options.max_bgerror_resume_count = 0;
  const auto database = open_here();
  disk.strike({.kind = Fault::Kind::disk_full});
  EXPECT_TRUE(database->Put({}, "key", "1").IsNoSpace());
}

TEST_F(DefaultEnv, SyncedWritesSurviveAPowerLossAtEachOperation) {
  for (std::uint64_t operations = 0;; ++operations) {
    Disk fresh;
    fresh.mount(root);
    fresh.arm({.kind = Fault::Kind::power_loss, .tear = operations}, operations);
    auto database = open_here();
    EXPECT_OK(database->Put(synced, "key", "1"));
    const bool acknowledged = !fresh.struck();
    EXPECT_OK(database->Flush({}));
    database.reset();
    if (!fresh.struck()) {
      EXPECT_GT(operations, 20);
      break;
    }
    fresh.restart();
    database = open_here();
    ASSERT_NE(database, nullptr) << operations;
    EXPECT_TRUE(!acknowledged || value_of(*database, "key") == "1") << operations;
  }
}

}  // namespace
}  // namespace reclaimsim
