// What make_deterministic keeps of a user's options, and what it says of the rest.
#include <rocksdb/rate_limiter.h>
#include <rocksdb/sst_file_manager.h>

#include <algorithm>

#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

rocksdb::Options creating_options() {
  rocksdb::Options options;
  options.create_if_missing = true;
  return options;
}

bool mentions(const std::vector<std::string>& changes, std::string_view start) {
  return std::ranges::any_of(changes, [&](const auto& each) { return each.starts_with(start); });
}

TEST(DeterministicOptions, ACleanCloseKeepsAWriteWithNoWalUnlessTheUserSaysOtherwise) {
  for (const bool avoids_flush : {false, true}) {
    Disk disk;
    rocksdb::Options options = creating_options();
    options.avoid_flush_during_shutdown = avoids_flush;
    make_deterministic(options, disk);
    rocksdb::WriteOptions unlogged;
    unlogged.disableWAL = true;
    EXPECT_OK(open_database(options)->Put(unlogged, "key", "value"));
    EXPECT_EQ(value_of(*open_database(options), "key") == "value", !avoids_flush);
  }
}

TEST(DeterministicOptions, AKillStillLosesAWriteWithNoWal) {
  Disk disk;
  auto database = open_database(options_on(disk));
  rocksdb::WriteOptions unlogged;
  unlogged.disableWAL = true;
  EXPECT_OK(database->Put(unlogged, "key", "value"));
  disk.strike({});
  database.reset();
  disk.restart();
  EXPECT_NE(value_of(*open_database(options_on(disk)), "key"), "value");
}

TEST(DeterministicOptions, TheRateLimiterStays) {
  Disk disk;
  rocksdb::Options options = creating_options();
  options.rate_limiter.reset(rocksdb::NewGenericRateLimiter(100 << 20));
  make_deterministic(options, disk);
  const auto database = open_database(options);
  EXPECT_OK(database->Put({}, "key", "value"));
  EXPECT_OK(database->Flush({}));
  EXPECT_GT(options.rate_limiter->GetTotalBytesThrough(), 0);
}

TEST(DeterministicOptions, AFileManagerOnTheDiskKeepsItsLimit) {
  Disk disk;
  rocksdb::Options options = creating_options();
  options.sst_file_manager.reset(rocksdb::NewSstFileManager(disk.env()));
  options.sst_file_manager->SetMaxAllowedSpaceUsage(1);
  EXPECT_FALSE(mentions(make_deterministic(options, disk), "sst_file_manager"));
  const auto database = open_database(options);
  EXPECT_OK(database->Put({}, "key", "value"));
  EXPECT_NE(database->Flush({}).ToString().find("Max allowed space"), std::string::npos);
}

TEST(DeterministicOptions, AFileManagerOnAnotherEnvMovesToTheDiskAndEmptiesItsTrashThere) {
  Disk disk;
  rocksdb::Options options = creating_options();
  options.sst_file_manager.reset(rocksdb::NewSstFileManager(rocksdb::Env::Default()));
  options.sst_file_manager->SetDeleteRateBytesPerSecond(1000);
  options.sst_file_manager->SetMaxTrashDBRatio(100);
  EXPECT_TRUE(mentions(make_deterministic(options, disk), "sst_file_manager"));
  const auto database = open_database(options);
  for (const char* value : {"first", "second"}) {
    EXPECT_OK(database->Put({}, "key", value));
    EXPECT_OK(database->Flush({}));
  }
  const auto trash = [&] {
    std::vector<std::string> names;
    EXPECT_OK(disk.env()->GetChildren("/db", &names));
    return std::ranges::count_if(names, [](const auto& name) { return name.ends_with(".trash"); });
  };
  EXPECT_GT(trash(), 0);
  disk.run_background_jobs();
  EXPECT_EQ(trash(), 0);
  EXPECT_EQ(options.sst_file_manager->GetDeleteRateBytesPerSecond(), 1000);
}

TEST(DeterministicOptions, EachChangeIsListedOnce) {
  Disk disk;
  rocksdb::Options options;
  options.max_subcompactions = 4;
  const std::vector<std::string> changes = make_deterministic(options, disk);
  EXPECT_TRUE(mentions(changes, "max_subcompactions is 1, not 4"));
  EXPECT_TRUE(mentions(changes, "max_bgerror_resume_count is 0"));
  EXPECT_TRUE(make_deterministic(options, disk).empty());
}

}  // namespace
}  // namespace reclaimsim
