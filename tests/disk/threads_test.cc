#include <pthread.h>
#include <rocksdb/utilities/backup_engine.h>

#include <array>
#include <condition_variable>
#include <future>
#include <thread>

#include "sim/disk/release.h"
#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

// Backs up three times, restores and purges, unless a fault strikes.
void back_up_and_restore(Disk& disk) {
  const auto database = open_database(options_on(disk));
  rocksdb::BackupEngineOptions options("/backups");
  options.max_background_operations = 3;
  rocksdb::BackupEngine* opened = nullptr;
  if (!database || !rocksdb::BackupEngine::Open(options, disk.env(), &opened).ok()) return;
  const std::unique_ptr<rocksdb::BackupEngine> engine(opened);
  for (const char* value : {"first", "second", "third"}) {
    if (!database->Put({}, "key", value).ok()) return;
    if (!engine->CreateNewBackup(database.get(), true).ok()) return;
  }
  engine->RestoreDBFromBackup(1, "/restored", "/restored").PermitUncheckedError();
  engine->PurgeOldBackups(0).PermitUncheckedError();
}

TEST(DiskThreads, BackupsRepeatThemselves) {
  std::set<Hash> digests;
  for (int run = 0; run < 8; ++run) {
    Disk disk;
    back_up_and_restore(disk);
    digests.insert(disk.digest());
    EXPECT_EQ(value_of(*open_database(options_on(disk), "/restored"), "key"), "first");
    EXPECT_EQ(disk.stray_thread(), "");
  }
  EXPECT_EQ(digests.size(), 1);
}

TEST(DiskThreads, BackupsRepeatThemselvesWhereverTheDiskFails) {
  for (std::uint64_t operation = 0;; operation += 3) {
    std::array<Disk, 2> disks;
    for (Disk& disk : disks) {
      disk.refuse_options_files();
      disk.arm({.kind = Fault::Kind::io_error, .times = operation % 2}, operation);
      back_up_and_restore(disk);
    }
    EXPECT_EQ(disks[0].digest(), disks[1].digest()) << operation;
    if (disks[0].struck()) continue;
    EXPECT_GT(operation, 100);
    break;
  }
}

TEST(DiskThreads, TheTimerForInternalTimeIsNoStrayAndEndsWithItsDatabase) {
  const std::size_t threads = thread_count();
  for (int run = 0; run < 3; ++run) {
    Disk disk;
    rocksdb::Options options = options_on(disk);
    options.preserve_internal_time_seconds = 100;
    const auto database = open_database(options);
    EXPECT_OK(database->Put({}, "key", "value"));
    EXPECT_OK(database->Flush({}));
    EXPECT_EQ(disk.stray_thread(), "");
  }
  // The last may still be listed.
  EXPECT_LE(thread_count(), threads + 1);
}

TEST(DiskThreads, AThreadThatRocksDbStartsIsNamed) {
  Disk disk;
  rocksdb::Options options = options_on(disk);
  options.compression_opts.parallel_threads = 2;
  const auto database = open_database(options);
  EXPECT_OK(database->Put({}, "key", "value"));
  EXPECT_OK(database->Flush({}));
  EXPECT_NE(disk.stray_thread().find("rocksdb::BlockBasedTableBuilder"), std::string::npos)
      << disk.stray_thread();
  EXPECT_EQ(Disk().stray_thread(), "");
}

TEST(DiskThreads, AnOlderThreadThatUsesTheDiskIsNamedAndCorruptsNothing) {
  std::promise<Disk*> handed;
  const auto work = [](Disk& disk) {
    for (int round = 0; round < 500; ++round) append(disk, "/f", "x", round % 2 == 0);
  };
  std::thread pool([&] {
    pthread_setname_np(pthread_self(), "my-pool");
    work(*handed.get_future().get());
  });
  Disk disk;
  append(disk, "/f", "x", true);
  handed.set_value(&disk);
  work(disk);
  pool.join();
  EXPECT_EQ(disk.stray_thread(), "another thread, named 'my-pool', used the disk");
  EXPECT_EQ(disk.operations(), 3 + 2 * 750);
}

#if RECLAIMSIM_ROCKSDB_AT_LEAST(8, 8)
TEST(DiskThreads, AWaitWithATimeLimitRunsJobsToo) {
  Disk disk;
  const auto database = open_database(options_on(disk));
  EXPECT_OK(database->Put({}, "key", "value"));
  rocksdb::FlushOptions in_the_background;
  in_the_background.wait = false;
  EXPECT_OK(database->Flush(in_the_background));
  rocksdb::WaitForCompactOptions within_an_hour;
  within_an_hour.timeout = std::chrono::hours(1);
  EXPECT_OK(database->WaitForCompact(within_an_hour));
}
#endif

TEST(DiskThreads, OtherWaitsStillWait) {
  Disk disk;
  const auto database = open_database(options_on(disk));
  std::mutex mutex;
  std::condition_variable changed;
  bool done = false;
  std::unique_lock lock(mutex);
  std::thread other([&] {
    const std::lock_guard held(mutex);
    done = true;
    changed.notify_one();
  });
  changed.wait(lock, [&] { return done; });
  other.join();
  EXPECT_FALSE(other.joinable());
}

}  // namespace
}  // namespace reclaimsim
