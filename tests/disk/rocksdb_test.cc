#include <rocksdb/sst_file_writer.h>
#include <unistd.h>

#include <fstream>

#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

struct Acknowledged {
  int keys = 0;
  bool checkpoint = false;
};

std::string key_number(int number) { return "key" + std::to_string(number); }

rocksdb::Status ingest(rocksdb::DB& database, const std::string& key) {
  rocksdb::SstFileWriter writer({}, database.GetOptions());
  rocksdb::Status status = writer.Open("/incoming.sst");
  if (status.ok()) status = writer.Put(key, "ingested");
  if (status.ok()) status = writer.Finish();
  return status.ok() ? database.IngestExternalFile({"/incoming.sst"}, {}) : status;
}

// Every kind of call that waits, then a recovery. Stops at the first fault.
Acknowledged workload(Disk& disk) {
  Acknowledged done;
  rocksdb::Options options = options_on(disk);
  options.level0_file_num_compaction_trigger = 2;
  std::unique_ptr<rocksdb::DB> database;
  const auto went_well = [&](const rocksdb::Status& status) {
    EXPECT_TRUE(status.ok() || disk.struck()) << status.ToString();
    return !disk.struck();
  };
  const auto reopen = [&] {
    database.reset();
    database = open_database(options);
    return went_well(database ? sync_directory(disk, "/") : rocksdb::Status::Aborted());
  };
  const auto put = [&] {
    rocksdb::WriteOptions synced;
    synced.sync = true;
    rocksdb::WriteBatch batch;
    EXPECT_OK(batch.Put(key_number(done.keys), "value"));
    EXPECT_OK(batch.Put("overlap", "value"));
    if (!went_well(database->Write(synced, &batch))) return false;
    ++done.keys;
    return true;
  };
  done.checkpoint = reopen() && put() && went_well(database->Flush({})) && put() &&
                    went_well(checkpoint(*database, "/checkpoint")) &&
                    went_well(sync_directory(disk, "/"));
  if (done.checkpoint && put() && went_well(ingest(*database, "overlap"))) {
    disk.run_background_jobs();
    if (put() && went_well(database->CompactRange({}, nullptr, nullptr)) && put() && reopen()) {
      put();
    }
  }
  return done;
}

void expect_keys(Disk& disk, const std::string& path, int count) {
  const auto database = open_database(options_on(disk), path);
  ASSERT_TRUE(database) << path;
  for (int key = 0; key < count; ++key) EXPECT_EQ(value_of(*database, key_number(key)), "value");
}

class DiskFaults : public testing::TestWithParam<Fault> {};

TEST_P(DiskFaults, NothingAcknowledgedIsLostAtAnyOperation) {
  const std::size_t threads = thread_count();
  for (std::uint64_t operation = 0;; ++operation) {
    SCOPED_TRACE(operation);
    Disk disk;
    disk.refuse_options_files();
    Fault fault = GetParam();
    fault.tear *= operation + 1;
    disk.arm(fault, operation);
    const Acknowledged done = workload(disk);
    if (!disk.struck()) {
      EXPECT_EQ(done.keys, 6);
      EXPECT_GT(operation, 80);
      break;
    }
    disk.restart();
    expect_keys(disk, "/db", done.keys);
    if (done.checkpoint) expect_keys(disk, "/checkpoint", 2);
  }
  EXPECT_EQ(thread_count(), threads);
}

std::string fault_name(const testing::TestParamInfo<Fault>& fault) {
  return std::array{"Kill", "PowerLoss", "Torn", "IoError", "DiskFull"}[fault.index];
}

INSTANTIATE_TEST_SUITE_P(Each, DiskFaults,
                         testing::Values(Fault{}, kPowerLoss, Fault{Fault::Kind::power_loss, 7},
                                         Fault{Fault::Kind::io_error},
                                         Fault{Fault::Kind::disk_full}),
                         fault_name);

TEST(DiskRocksDb, UnsyncedWriteSurvivesAKillButNotAPowerLoss) {
  Disk disk;
  const auto database = open_database(options_on(disk));
  EXPECT_OK(sync_directory(disk, "/"));
  EXPECT_OK(database->Put({}, "key", "value"));
  Disk killed = after(disk, {});
  Disk dark = after(disk, kPowerLoss);
  EXPECT_EQ(value_of(*open_database(options_on(killed)), "key"), "value");
  EXPECT_EQ(value_of(*open_database(options_on(dark)), "key"), kAbsent);
  EXPECT_FALSE(open_database(options_on(disk))) << "the lock is held";
  EXPECT_EQ(contents(disk, "/db/LOG"), kAbsent);
}

TEST(DiskRocksDb, AnotherProcessGetsTheSameDigest) {
  const auto digest = [] {
    Disk disk;
    workload(disk);
    return std::to_string(disk.digest().low) + contents(disk, "/db/IDENTITY");
  };
  // This style starts the program afresh, with new addresses and new random ids.
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT((std::fputs(digest().c_str(), stderr), _exit(0)), testing::ExitedWithCode(0),
              digest());
}

TEST(DiskRocksDb, AStalledWriteRunsTheJobsThatItWaitsFor) {
  Disk disk;
  rocksdb::Options options = options_on(disk);
  options.write_buffer_size = 64 << 10;
  const auto database = open_database(options);
  const std::string value(10'000, 'v');
  for (int key = 0; key < 400; ++key) EXPECT_OK(database->Put({}, key_number(key % 50), value));
  EXPECT_EQ(value_of(*database, key_number(7)), value);
}

TEST(DiskRocksDb, AWaitRunsOnlyItsOwnDisksJobs) {
  Disk idle;
  Disk busy;
  const auto waiting = open_database(options_on(idle));
  const auto flushing = open_database(options_on(busy));
  const RealDirectory directory;
  rocksdb::Options real_options;
  real_options.create_if_missing = true;
  const auto real = open_database(real_options, directory.path / "db");
  for (const auto* each : {&waiting, &flushing, &real}) EXPECT_OK((*each)->Put({}, "key", "value"));

  rocksdb::FlushOptions later;
  later.wait = false;
  EXPECT_OK(waiting->Flush(later));
  const std::uint64_t operations = idle.operations();
  EXPECT_OK(flushing->Flush({}));
  EXPECT_OK(real->Flush({}));
  EXPECT_EQ(idle.operations(), operations);
  idle.run_background_jobs();
  EXPECT_GT(idle.operations(), operations);
}

TEST(DiskRocksDb, ACompactionOnAFullDiskIsNotRetriedForEver) {
  Disk disk;
  const auto database = open_database(options_on(disk));
  for (int file = 0; file < 4; ++file) {
    EXPECT_OK(database->Put({}, "key", key_number(file)));
    EXPECT_OK(database->Flush({}));
  }
  const std::size_t threads = thread_count();
  ASSERT_EQ(disk.env()->GetThreadPoolQueueLen(rocksdb::Env::LOW), 1);
  disk.arm({.kind = Fault::Kind::disk_full}, 0);
  disk.run_background_jobs();
  EXPECT_TRUE(disk.struck());
  EXPECT_EQ(thread_count(), threads);
}

TEST(DiskRocksDb, AWaitThatCannotEndSaysWhatToCall) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  Disk disk;
  const auto database = open_database(options_on(disk));
  EXPECT_OK(database->Put({}, "key", "value"));
  EXPECT_OK(database->PauseBackgroundWork());
  EXPECT_DEATH(database->Flush({}).PermitUncheckedError(), "wait for ever.*ContinueBackgroundWork");
}

TEST(DiskRocksDb, ExportOpensOnARealDiskAndOverwritesNothing) {
  Disk disk;
  {
    const auto database = open_database(options_on(disk));
    EXPECT_OK(database->Put({}, "key", "value"));
    EXPECT_OK(checkpoint(*database, "/checkpoint"));
  }
  const RealDirectory directory;
  disk.export_to(directory.path / "kept");
  int linked_tables = 0;
  for (const auto& file : std::filesystem::directory_iterator(directory.path / "kept/db")) {
    if (file.path().extension() == ".sst" && file.hard_link_count() == 2) ++linked_tables;
  }
  EXPECT_EQ(linked_tables, 1);
  EXPECT_EQ(value_of(*open_database({}, directory.path / "kept/checkpoint"), "key"), "value");

  std::ofstream(directory.path / "db") << "mine";
  EXPECT_THROW(disk.export_to(directory.path), std::filesystem::filesystem_error);
  EXPECT_EQ(file_size(directory.path / "db"), 4);
  EXPECT_FALSE(exists(directory.path / "checkpoint"));
}

}  // namespace
}  // namespace reclaimsim
