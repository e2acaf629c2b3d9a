#include <set>
#include <thread>

#include "tests/disk/fixture.h"

namespace reclaimsim {
namespace {

Hash fingerprint_of(const Disk& disk, bool with_bytes) {
  Hasher hasher;
  disk.fingerprint(hasher, with_bytes);
  return hasher.finish();
}

TEST(DiskFiles, PowerLossKeepsAPrefixOfTheUnsyncedTail) {
  Disk disk;
  append(disk, "/f", "a", true);
  EXPECT_EQ(outcomes(disk, {"/f"}), (Outcomes{"-;", "a;"}));
  EXPECT_OK(sync_directory(disk, "/"));
  append(disk, "/f", "bc", false);
  EXPECT_EQ(outcomes(disk, {"/f"}), (Outcomes{"a;", "ab;", "abc;"}));
}

TEST(DiskFiles, KillKeepsEverythingButSyncsNothing) {
  Disk disk;
  append(disk, "/f", "a", false);
  Disk killed = after(disk, {});
  EXPECT_EQ(contents(killed, "/f"), "a");
  Disk dark = after(killed, kPowerLoss);
  EXPECT_EQ(contents(dark, "/f"), kAbsent);
}

TEST(DiskFiles, DirectoryChangesSurviveInOrderAndRenamesWhole) {
  Disk disk;
  append(disk, "/current", "old", true);
  EXPECT_OK(sync_directory(disk, "/"));
  append(disk, "/next", "new", true);
  EXPECT_OK(disk.env()->RenameFile("/next", "/current"));
  EXPECT_EQ(outcomes(disk, {"/current", "/next"}), (Outcomes{"old;-;", "old;new;", "new;-;"}));
}

TEST(DiskFiles, RenameBetweenDirectoriesIsAtomic) {
  Disk disk;
  EXPECT_OK(disk.env()->CreateDir("/a"));
  EXPECT_OK(disk.env()->CreateDir("/b"));
  EXPECT_OK(disk.env()->CreateDir("/a/d"));
  append(disk, "/a/d/f", "x", true);
  for (const char* path : {"/", "/a", "/a/d"}) EXPECT_OK(sync_directory(disk, path));
  EXPECT_OK(disk.env()->RenameFile("/a/d", "/b/d"));
  EXPECT_EQ(outcomes(disk, {"/a/d/f", "/b/d/f"}), (Outcomes{"x;-;", "-;x;"}));
  EXPECT_OK(sync_directory(disk, "/b"));
  EXPECT_EQ(outcomes(disk, {"/a/d/f", "/b/d/f"}), (Outcomes{"-;x;"}));
}

TEST(DiskFiles, UnsyncedRemovalAndTruncationCanBeUndone) {
  Disk disk;
  append(disk, "/gone", "x", true);
  append(disk, "/cut", "old", true);
  EXPECT_OK(sync_directory(disk, "/"));
  EXPECT_OK(disk.env()->DeleteFile("/gone"));
  EXPECT_OK(rocksdb::WriteStringToFile(disk.env(), "n", "/cut"));
  // Enough nodes come and go for several collections.
  EXPECT_OK(disk.env()->CreateDir("/churn"));
  for (int round = 0; round < 200; ++round) {
    append(disk, "/churn/f", "y", false);
    EXPECT_OK(disk.env()->DeleteFile("/churn/f"));
    EXPECT_OK(sync_directory(disk, "/churn"));
  }
  EXPECT_EQ(outcomes(disk, {"/gone"}), (Outcomes{"x;", "-;"}));
  EXPECT_EQ(outcomes(disk, {"/cut"}), (Outcomes{"old;", ";", "n;"}));
}

TEST(DiskFiles, HardLinksNameOneFile) {
  Disk disk;
  append(disk, "/a", "1", false);
  EXPECT_OK(disk.env()->LinkFile("/a", "/b"));
  append(disk, "/a", "2", false);
  bool same = false;
  std::uint64_t links = 0;
  EXPECT_OK(disk.env()->AreFilesSame("/a", "b", &same));
  EXPECT_OK(disk.env()->NumFileLinks("/b", &links));
  EXPECT_TRUE(same);
  EXPECT_EQ(links, 2);
  EXPECT_OK(disk.env()->DeleteFile("/a"));
  EXPECT_OK(disk.env()->NumFileLinks("/b", &links));
  EXPECT_EQ(links, 1);
  EXPECT_EQ(contents(disk, "/b"), "12");
}

TEST(DiskFiles, RefusesWhatPosixRefuses) {
  Disk disk;
  rocksdb::Env& env = *disk.env();
  EXPECT_OK(env.CreateDir("/d"));
  append(disk, "/d/f", "x", false);
  const std::uint64_t operations = disk.operations();
  EXPECT_FALSE(env.CreateDir("/d").ok());
  EXPECT_FALSE(env.CreateDir("/no/parent").ok());
  EXPECT_FALSE(env.DeleteDir("/d").ok());
  EXPECT_FALSE(env.DeleteFile("/d").ok());
  EXPECT_FALSE(env.LinkFile("/d/f", "/d/f").ok());
  EXPECT_FALSE(env.RenameFile("/d", "/d/below").ok());
  EXPECT_FALSE(env.RenameFile("/d/f", "/d").ok());
  EXPECT_EQ(disk.operations(), operations);
  EXPECT_EQ(contents(disk, "/../d//./../d/f"), "x");
}

TEST(DiskFiles, ArmedFaultWaitsOutAnotherFault) {
  Disk disk;
  disk.arm({}, 3);
  append(disk, "/f", "a", false);  // two operations
  disk.strike({});
  append(disk, "/f", "doomed", true);
  disk.restart();
  append(disk, "/f", "b", false);
  EXPECT_FALSE(disk.struck());
  append(disk, "/f", "c", false);
  EXPECT_TRUE(disk.struck());
  EXPECT_FALSE(disk.armed());
  disk.restart();
  EXPECT_EQ(contents(disk, "/f"), "ab");
}

TEST(DiskFiles, FullDiskStillRemovesAndBrokenDiskDoesNot) {
  Disk disk;
  append(disk, "/f", "a", false);
  disk.strike({.kind = Fault::Kind::io_error});
  EXPECT_TRUE(disk.env()->DeleteFile("/f").IsIOError());
  disk.restart();
  disk.strike({.kind = Fault::Kind::disk_full});
  EXPECT_TRUE(disk.env()->CreateDir("/d").IsNoSpace());
  EXPECT_OK(disk.env()->DeleteFile("/f"));
}

TEST(DiskFiles, CopiesGoTheirOwnWayOnOtherThreads) {
  Disk disk;
  append(disk, "/f", "a", false);
  Disk copy(disk);
  EXPECT_EQ(fingerprint_of(disk, true), fingerprint_of(copy, true));
  std::thread other([&] { append(copy, "/f", "c", false); });
  append(disk, "/f", "b", false);
  other.join();
  EXPECT_EQ(contents(disk, "/f"), "ab");
  EXPECT_EQ(contents(copy, "/f"), "ac");
  EXPECT_NE(fingerprint_of(disk, true), fingerprint_of(copy, true));
  EXPECT_EQ(fingerprint_of(disk, false), fingerprint_of(copy, false));
  EXPECT_OK(sync_directory(copy, "/"));
  EXPECT_NE(fingerprint_of(disk, false), fingerprint_of(copy, false));
}

TEST(DiskFiles, DrawnFaultEventsArmOrStrike) {
  Prng prng(1);
  std::set<Fault::Kind> kinds;
  for (int draw = 0; draw < 100; ++draw) {
    Disk disk;
    const Event event = draw_fault_event(prng);
    ASSERT_TRUE(apply_fault_event(disk, event));
    EXPECT_EQ(disk.armed(), event.word == "fault");
    while (!disk.struck()) sync_directory(disk, "/").PermitUncheckedError();
    kinds.insert(disk.struck()->kind);
    EXPECT_EQ(disk.struck()->tear, event.number("tear", 0));
  }
  EXPECT_EQ(kinds.size(), 4);
  Disk disk;
  EXPECT_FALSE(apply_fault_event(disk, {.word = "put"}));
}

}  // namespace
}  // namespace reclaimsim
