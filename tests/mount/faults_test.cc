// Each fault of the disk, met through a mount.
#include <gmock/gmock.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "tests/mount/fixture.h"

namespace reclaimsim {
namespace {

class MountFaults : public Mounted {
 protected:
  // Returns it open, at its end.
  int durable_file(const std::string& name, const std::string& bytes, int flags = 0) {
    const int descriptor = open_at(name, O_RDWR | O_CREAT | flags);
    write_text(descriptor, bytes);
    fsync(descriptor);
    sync_path(root);
    return descriptor;
  }
};

TEST_F(MountFaults, AKillKeepsWhatWasWrittenButNotWhatWasBuffered) {
  std::ofstream stream(at("stream"));
  stream << "flushed" << std::flush << " buffered";
  FILE* file = std::fopen(at("file").c_str(), "w");
  std::fputs("buffered", file);
  disk.strike({});
  stream.close();
  std::fclose(file);
  disk.restart();
  EXPECT_EQ(bytes_of(at("stream")), "flushed");
  EXPECT_EQ(bytes_of(at("file")), "");
  crash(kPowerLoss);
  EXPECT_TRUE(fs::is_empty(root));
}

TEST_F(MountFaults, APowerLossTakesUnsyncedBytesAndNames) {
  const int log = durable_file("log", "synced");
  write_text(log, " unsynced");
  close(log);
  put_bytes(at("nameless"), "synced");
  sync_path(at("nameless"));
  crash(kPowerLoss);
  EXPECT_EQ(bytes_of(at("log")), "synced");
  EXPECT_EQ(bytes_of(at("nameless")), kAbsent);
}

TEST_F(MountFaults, AReplacementIsAtomicOnlyIfItIsSyncedFirst) {
  close(durable_file("state", "old"));
  put_bytes(at("fresh"), "new");
  sync_path(at("fresh"));
  fs::rename(at("fresh"), at("state"));
  EXPECT_EQ(outcomes(disk, {at("state")}), (Outcomes{"old;", "new;"}));
  sync_path(root);
  put_bytes(at("fresh"), "xy");
  fs::rename(at("fresh"), at("state"));
  EXPECT_EQ(outcomes(disk, {at("state")}), (Outcomes{"new;", ";", "x;", "xy;"}));
}

TEST_F(MountFaults, AnExchangeSurvivesWholeOrNotAtAll) {
  close(durable_file("a", "1"));
  close(durable_file("b", "2"));
  EXPECT_EQ(renameat2(AT_FDCWD, at("a").c_str(), AT_FDCWD, at("b").c_str(), RENAME_EXCHANGE), 0);
  const Fault reordering{.kind = Fault::Kind::power_loss, .reorders_names = true};
  EXPECT_EQ(outcomes(disk, {at("a"), at("b")}, reordering), (Outcomes{"1;2;", "2;1;"}));
}

TEST_F(MountFaults, AnOverwriteCanBeTorn) {
  const int file = durable_file("pages", "aabb");
  EXPECT_EQ(pwrite(file, "AABB", 4, 0), 4);
  close(file);
  const Fault tearing{.kind = Fault::Kind::power_loss, .reordered_sector_bytes = 2};
  EXPECT_EQ(outcomes(disk, {at("pages")}, tearing), (Outcomes{"aabb;", "AAbb;", "aaBB;", "AABB;"}));
}

TEST_F(MountFaults, SyncFlagsMakeEachWriteDurableAndAdviceDoesNot) {
  for (const int flag : {O_SYNC, O_DSYNC, 0}) {
    const int file = durable_file("log", "1", flag | O_TRUNC);
    write_text(file, "2");
    EXPECT_EQ(sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER), 0);
    close(file);
    crash(kPowerLoss);
    EXPECT_EQ(bytes_of(at("log")), flag != 0 ? "12" : "1");
  }
}

TEST_F(MountFaults, SyncingTheFileSystemMakesAllDurable) {
  fs::create_directory(at("d"));
  put_bytes(at("d/a"), "1");
  sync();
  crash(kPowerLoss);
  put_bytes(at("d/b"), "2");
  const int directory = open_at(".", O_RDONLY);
  EXPECT_EQ(syncfs(directory), 0);
  close(directory);
  crash(kPowerLoss);
  EXPECT_EQ(bytes_of(at("d/a")) + bytes_of(at("d/b")), "12");
}

TEST_F(MountFaults, LinksAndParentsAreRightAfterAPowerLoss) {
  close(durable_file("file", "1"));
  fs::create_directories(at("a/moved"));
  sync();
  fs::create_hard_link(at("file"), at("link"));
  fs::rename(at("a/moved"), at("moved"));
  crash(kPowerLoss);
  EXPECT_EQ(fs::hard_link_count(at("file")), 1);
  const int moved = open_at("a/moved", O_RDONLY);
  EXPECT_EQ(mkdirat(moved, "../sibling", 0777), 0);
  close(moved);
  EXPECT_TRUE(fs::exists(at("a/sibling")));
}

TEST_F(MountFaults, OperationsAreCountedAndNamedAsForTheEnv) {
  EXPECT_EQ(disk.operations(), 0);
  disk.take_file_operations();
  disk.arm({}, 3);
  put_bytes(at("a"), "123");
  EXPECT_EQ(bytes_of(at("a")), "123");
  sync_path(at("a"));
  fs::rename(at("a"), at("b"));
  EXPECT_THAT(disk.take_file_operations(),
              testing::ElementsAre("create " + at("a"), "write " + at("a") + ", 3 bytes",
                                   "sync " + at("a"), testing::StartsWith("-- ")));
  EXPECT_THAT(disk.strikes(),
              testing::ElementsAre(testing::EndsWith("rename " + at("a") + " to " + at("b"))));
  EXPECT_TRUE(fs::exists(at("b")));
  disk.restart();
  EXPECT_EQ(contents(disk, at("a")), "123");
}

TEST_F(MountFaults, AnIoErrorFailsEveryChange) {
  const int file = durable_file("a", "1");
  FILE* stream = std::fopen(at("a").c_str(), "a");
  disk.strike({.kind = Fault::Kind::io_error});
  EXPECT_ERRNO(write_text(file, "2"), EIO);
  EXPECT_ERRNO(fsync(file), EIO);
  EXPECT_ERRNO(ftruncate(file, 0), EIO);
  EXPECT_ERRNO(open_at("a", O_WRONLY | O_TRUNC), EIO);
  EXPECT_ERRNO(rename(at("a").c_str(), at("b").c_str()), EIO);
  EXPECT_ERRNO(unlink(at("a").c_str()), EIO);
  std::fputs("3", stream);
  EXPECT_ERRNO(std::fclose(stream), EIO);
  EXPECT_FALSE(std::ofstream(at("a"), std::ios::app) << "4" << std::flush);
  EXPECT_THROW(fs::create_directory(at("d")), fs::filesystem_error);
  disk.heal();
  EXPECT_EQ(write_text(file, "5"), 1);
  close(file);
  EXPECT_EQ(bytes_of(at("a")), "15");
}

TEST_F(MountFaults, AFullDiskFailsWhatNeedsSpace) {
  const int file = durable_file("a", "1");
  EXPECT_GT(fs::space(root).available, 0);
  disk.strike({.kind = Fault::Kind::disk_full});
  EXPECT_EQ(fs::space(root).available, 0);
  EXPECT_ERRNO(write_text(file, "2"), ENOSPC);
  EXPECT_EQ(posix_fallocate(file, 0, 10), ENOSPC);
  EXPECT_ERRNO(open_at("b", O_WRONLY | O_CREAT), ENOSPC);
  EXPECT_EQ(fsync(file), 0);
  EXPECT_EQ(unlink(at("a").c_str()), 0);
  close(file);
}

TEST_F(MountFaults, AReadErrorReachesAStream) {
  close(durable_file("a", "1"));
  FILE* stream = std::fopen(at("a").c_str(), "r");
  disk.arm({.kind = Fault::Kind::io_error, .on = Fault::On::reads, .times = 1}, 0);
  EXPECT_ERRNO(std::fgetc(stream), EIO);
  EXPECT_NE(std::ferror(stream), 0);
  EXPECT_EQ(std::fgetc(stream), '1');
  std::fclose(stream);
}

TEST_F(MountFaults, ASecondSyncDoesNotSaveWhatAFailedOneLost) {
  const int file = durable_file("a", "1");
  write_text(file, "2");
  disk.arm({.kind = Fault::Kind::io_error, .on = Fault::On::syncs, .times = 1}, 0);
  EXPECT_ERRNO(fdatasync(file), EIO);
  EXPECT_EQ(fdatasync(file), 0);
  close(file);
  disk.restart();
  EXPECT_EQ(bytes_of(at("a")), std::string("1\0", 2));
}

TEST_F(MountFaults, ARestartEndsDescriptorsAndTheirLocks) {
  const int old = durable_file("lock", "1");
  const int directory = open_at(".", O_RDONLY);
  FILE* stream = std::fopen(at("lock").c_str(), "a");
  std::fputs("late", stream);
  EXPECT_EQ(flock(old, LOCK_EX), 0);
  crash({});
  const int fresh = open_at("lock", O_RDWR);
  EXPECT_EQ(flock(fresh, LOCK_EX | LOCK_NB), 0);
  EXPECT_ERRNO(write_text(old, "2"), EBADF);
  EXPECT_ERRNO(dup(old), EBADF);
  EXPECT_ERRNO(unlinkat(directory, "lock", 0), EBADF);
  EXPECT_ERRNO(std::fclose(stream), EBADF);
  EXPECT_ERRNO(close(old), EBADF);
  EXPECT_ERRNO(fcntl(old, F_GETFD), EBADF);  // its number is free all the same
  close(directory);
  close(fresh);
  EXPECT_EQ(bytes_of(at("lock")), "1");
}

}  // namespace
}  // namespace reclaimsim
