#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

using Lines = std::vector<std::string>;

constexpr Fault kNamesReordered{.kind = Fault::Kind::power_loss, .reorders_names = true};
constexpr Fault kSectorsReordered{.kind = Fault::Kind::power_loss, .reordered_sector_bytes = 2};

void arm_fault(Disk& disk, const std::string& kind, Values options) {
  ASSERT_TRUE(apply_fault_event(disk, {"fault", {kind}, std::move(options)}));
}

Disk disk_with(const std::string& bytes) {
  Disk disk;
  append(disk, "/f", bytes, true);
  EXPECT_OK(sync_directory(disk, "/"));
  return disk;
}

TEST(DiskHarshFaults, NamesSurviveInAnyOrder) {
  Disk disk = disk_with("old");
  append(disk, "/g", "new", true);
  EXPECT_OK(disk.env()->DeleteFile("/f"));
  EXPECT_EQ(outcomes(disk, {"/f", "/g"}), (Outcomes{"old;-;", "old;new;", "-;new;"}));
  EXPECT_EQ(outcomes(disk, {"/f", "/g"}, kNamesReordered),
            (Outcomes{"old;-;", "old;new;", "-;new;", "-;-;"}));
  EXPECT_OK(sync_directory(disk, "/"));
  EXPECT_EQ(outcomes(disk, {"/f", "/g"}, kNamesReordered), (Outcomes{"-;new;"}));
}

TEST(DiskHarshFaults, AReorderedRenameNeitherLosesNorDoublesItsFile) {
  Disk disk = disk_with("old");
  EXPECT_OK(disk.env()->CreateDir("/d"));
  EXPECT_OK(sync_directory(disk, "/"));
  EXPECT_OK(disk.env()->RenameFile("/f", "/d/g"));
  append(disk, "/f", "new", true);
  EXPECT_EQ(outcomes(disk, {"/f", "/d/g"}, kNamesReordered),
            (Outcomes{"old;-;", "-;old;", "new;old;"}));
}

TEST(DiskHarshFaults, AnOverwriteIsTornBetweenSectors) {
  Disk disk = disk_with("aaaaaa");
  std::unique_ptr<rocksdb::RandomRWFile> file;
  EXPECT_OK(disk.env()->NewRandomRWFile("/f", &file, {}));
  EXPECT_OK(file->Write(1, "BBB"));
  EXPECT_EQ(outcomes(disk, {"/f"}), (Outcomes{"aaaaaa;", "aBBBaa;"}));
  EXPECT_EQ(outcomes(disk, {"/f"}, kSectorsReordered),
            (Outcomes{"aaaaaa;", "aBaaaa;", "aaBBaa;", "aBBBaa;"}));
}

TEST(DiskHarshFaults, AnUnsyncedTailGetsHolesAndSyncedBytesNone) {
  Disk disk = disk_with("a");
  append(disk, "/f", "bc", false);
  EXPECT_EQ(outcomes(disk, {"/f"}, kSectorsReordered),
            (Outcomes{"a;", "a0;", "ab;", "a00;", "ab0;", "a0c;", "abc;"}));
}

TEST(DiskHarshFaults, OpeningListingAndClosingEachHaveAnErrorOfTheirOwn) {
  for (const std::string kind : {"open-error", "list-error", "close-error"}) {
    Disk disk = disk_with("a");
    arm_fault(disk, kind, {});
    std::unique_ptr<rocksdb::SequentialFile> read;
    std::unique_ptr<rocksdb::WritableFile> written;
    std::vector<std::string> names;
    EXPECT_EQ(disk.env()->NewSequentialFile("/f", &read, {}).ok(), kind != "open-error");
    EXPECT_EQ(disk.env()->GetChildren("/", &names).ok(), kind != "list-error");
    EXPECT_OK(disk.env()->NewWritableFile("/g", &written, {}));
    EXPECT_EQ(written->Close().ok(), kind != "close-error");
    EXPECT_EQ(disk.open_files(), read ? 1 : 0);
  }
}

TEST(DiskHarshFaults, AWriteMayFailHalfway) {
  Disk disk;
  std::unique_ptr<rocksdb::WritableFile> file;
  EXPECT_OK(disk.env()->NewWritableFile("/f", &file, {}));
  arm_fault(disk, "io-error", {{"times", "1"}, {"half", "yes"}});
  EXPECT_FALSE(file->Append("abcd").ok());
  EXPECT_OK(file->Append("e"));
  std::string bytes;
  EXPECT_OK(ReadFileToString(disk.env(), "/f", &bytes));
  EXPECT_EQ(bytes, "abe");
}

TEST(DiskHarshFaults, AReadErrorCountsAndFailsOnlyReads) {
  Disk disk = disk_with("a");
  std::unique_ptr<rocksdb::RandomAccessFile> file;
  EXPECT_OK(disk.env()->NewRandomAccessFile("/f", &file, {}));
  const auto reads = [&] {
    char scratch = 0;
    rocksdb::Slice read;
    return file->Read(0, 1, &read, &scratch).ok();
  };
  arm_fault(disk, "read-error", {{"after", "1"}, {"times", "2"}});
  append(disk, "/f", "b", true);
  EXPECT_TRUE(reads());
  EXPECT_FALSE(disk.struck());
  EXPECT_FALSE(reads());
  append(disk, "/f", "c", true);
  EXPECT_FALSE(reads());
  EXPECT_TRUE(reads());
  EXPECT_TRUE(disk.struck());
  EXPECT_EQ(disk.strikes(), Lines{"a read error struck at: read /f"});
}

TEST(DiskHarshFaults, NoLaterSyncSavesWhatAFailedOneLost) {
  for (const std::string cached : {"no", "yes"}) {
    Disk disk = disk_with("a");
    std::unique_ptr<rocksdb::WritableFile> file;
    EXPECT_OK(disk.env()->ReopenWritableFile("/f", &file, {}));
    arm_fault(disk, "sync-error", {{"times", "1"}, {"cached", cached}});
    EXPECT_OK(file->Append("b"));
    EXPECT_TRUE(file->Sync().IsIOError());
    EXPECT_OK(file->Append("c"));
    EXPECT_OK(file->Sync());
    EXPECT_EQ(contents(disk, "/f"), "abc");
    disk.restart();
    EXPECT_EQ(contents(disk, "/f"), cached == "yes" ? "abc" : std::string("a\0c", 3));
    EXPECT_EQ(outcomes(disk, {"/f"}), Outcomes{"a0c;"});
    EXPECT_OK(rocksdb::WriteStringToFile(disk.env(), "abc", "/f", true));
    EXPECT_EQ(outcomes(disk, {"/f"}), Outcomes{"abc;"});
  }
}

TEST(DiskHarshFaults, ADatabaseResumesAfterAnErrorThatPasses) {
  for (const std::string kind : {"io-error", "disk-full"}) {
    Disk disk;
    const auto database = open_database(options_on(disk));
    EXPECT_OK(database->Put({}, "key", "value"));
    const auto tables = [&] {
      std::string count;
      database->GetProperty("rocksdb.num-files-at-level0", &count);
      return count;
    };
    rocksdb::FlushOptions later;
    later.wait = false;
    EXPECT_OK(database->Flush(later));
    arm_fault(disk, kind, {{"times", "1"}});
    disk.run_background_jobs();
    ASSERT_TRUE(disk.struck());
    EXPECT_EQ(tables(), "0") << kind;
    EXPECT_TRUE(disk.heal());
    EXPECT_OK(database->Resume());
    EXPECT_EQ(tables(), "1") << kind;
    EXPECT_OK(database->Put({}, "next", "value"));
    EXPECT_EQ(value_of(*database, "key"), "value");
    EXPECT_EQ(disk.stray_thread(), "");
    disk.strike({});
    EXPECT_FALSE(disk.heal());
  }
}

TEST(DiskHarshFaults, EveryKindIsDrawn) {
  Prng prng(1);
  std::set<std::string> seen;
  for (int draw = 0; draw < 200; ++draw) {
    const Event event = draw_harsh_fault_event(prng);
    seen.insert(std::string(event.argument(0)).append(event.option("reorder")));
  }
  EXPECT_EQ(seen,
            (std::set<std::string>{"disk-full", "io-error", "power-lossall", "power-lossnames",
                                   "power-losssectors", "read-error", "sync-error"}));
}

TEST(DiskListing, NamesEachOperationAndWhereAFaultStruck) {
  Disk disk = disk_with("a");
  EXPECT_EQ(disk.take_file_operations(), Lines{});
  arm_fault(disk, "io-error", {{"after", "2"}});
  append(disk, "/f", "bc", true);
  EXPECT_FALSE(disk.env()->RenameFile("/f", "/g").ok());
  disk.restart();
  EXPECT_EQ(disk.take_file_operations(), (Lines{"write /f, 2 bytes", "sync /f", "-- an I/O error",
                                                "rename /f to /g: fails", "-- restart"}));
  EXPECT_EQ(disk.take_file_operations(), Lines{});
  EXPECT_EQ(Disk(disk).strikes(), Lines{"an I/O error struck at: rename /f to /g"});
}

}  // namespace
}  // namespace reclaimsim
