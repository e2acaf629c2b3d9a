// Which calls go to a mount, and for how long.
#include <sys/stat.h>

#include <stdexcept>

#include "tests/mount/fixture.h"

namespace reclaimsim {
namespace {

using MountPaths = Mounted;

TEST_F(MountPaths, TheDirectoryIsEmptyDurableAndTheEnvsToo) {
  crash(kPowerLoss);
  EXPECT_TRUE(fs::is_empty(root));
  put_bytes(at("ours"), "1");
  append(disk, at("theirs"), "2", false);
  EXPECT_EQ(contents(disk, at("ours")) + bytes_of(at("theirs")), "12");
}

TEST_F(MountPaths, BadPathsAreRefused) {
  put_bytes(at("file"), "");
  EXPECT_THROW(disk.mount(at("file/below")), std::invalid_argument);
  for (const char* path : {"", "/", "/a/..", "relative"}) {
    EXPECT_THROW(disk.mount(path), std::invalid_argument) << path;
  }
}

TEST_F(MountPaths, AMountMadeAfterACrashSurvivesIt) {
  disk.strike(kPowerLoss);
  disk.mount(real.path / "late/");
  disk.restart();
  EXPECT_TRUE(fs::is_directory(real.path / "late"));
}

TEST_F(MountPaths, RelativePathsAndDotsLeadInAndOut) {
  const fs::path before = fs::current_path();
  fs::current_path(real.path);
  put_bytes("above/./mount/../mount//a", "1");
  fs::current_path(before);
  const int outside = open(real.path.c_str(), O_RDONLY);
  EXPECT_EQ(mkdirat(outside, "above/mount/d", 0777), 0);
  close(outside);
  EXPECT_EQ(bytes_of(at("d/../a")), "1");

  const int inside = open_at("d", O_RDONLY);
  EXPECT_EQ(mkdirat(inside, "../../../real", 0777), 0);
  close(inside);
  EXPECT_FALSE(fs::exists(at("missing/../../../real")));
  EXPECT_TRUE(fs::exists(at("../../real")));
  const disk::RealFiles real_files;
  EXPECT_TRUE(fs::remove(real.path / "real"));
}

TEST_F(MountPaths, ALongerNameIsNotOnTheMount) {
  disk.mount(real.path / "data");
  put_bytes(real.path / "database", "1");
  EXPECT_EQ(disk.operations(), 0);
  fs::remove(real.path / "database");
}

TEST_F(MountPaths, DirectoriesThatOnlyLeadToAMountAreThere) {
  EXPECT_ERRNO(mkdir(root.parent_path().c_str(), 0777), EEXIST);
  sync_path(root.parent_path());
  EXPECT_EQ(fs::weakly_canonical(at("x/../y")), fs::canonical(root) / "y");
}

TEST_F(MountPaths, TheDirectoryCanBeRemovedAndMadeAgain) {
  put_bytes(at("old"), "1");
  sync();
  EXPECT_EQ(fs::remove_all(root), 2);
  EXPECT_FALSE(fs::exists(root));
  EXPECT_TRUE(fs::create_directories(root));
  crash(kPowerLoss);
  EXPECT_TRUE(fs::is_empty(root));
}

TEST_F(MountPaths, NamesDoNotCrossAnEdgeButBytesDo) {
  const RealDirectory elsewhere;
  Disk second;
  second.mount(at("second"));
  put_bytes(at("a"), "1");
  for (const fs::path& other : {elsewhere.path / "b", fs::path(at("second/b"))}) {
    EXPECT_ERRNO(rename(at("a").c_str(), other.c_str()), EXDEV);
    EXPECT_ERRNO(link(at("a").c_str(), other.c_str()), EXDEV);
    fs::copy_file(at("a"), other);
    EXPECT_ERRNO(rename(other.c_str(), at("c").c_str()), EXDEV);
    EXPECT_FALSE(fs::equivalent(at("a"), other));
    fs::copy_file(other, at("c"), fs::copy_options::overwrite_existing);
    EXPECT_EQ(bytes_of(at("c")), "1");
  }
}

TEST_F(MountPaths, TheNewestMountWinsUntilItsDiskGoes) {
  put_bytes(at("a"), "first");
  int left_open = -1;
  {
    Disk copy(disk);
    put_bytes(at("b"), "first");
    copy.mount(root);
    EXPECT_EQ(bytes_of(at("a")) + bytes_of(at("b")), "first" + kAbsent);
    left_open = open_at("a", O_WRONLY | O_TRUNC);
  }
  EXPECT_EQ(bytes_of(at("a")), "first");
  EXPECT_ERRNO(write_text(left_open, "late"), EBADF);
  close(left_open);
}

TEST_F(MountPaths, AMountHidesRealFilesAndAnExportDoesNotSeeIt) {
  const RealDirectory covered;
  put_bytes(covered.path / "real", "1");
  {
    Disk cover;
    cover.mount(covered.path);
    EXPECT_TRUE(fs::is_empty(covered.path));
    put_bytes(covered.path / "simulated", "2");
    cover.export_to(covered.path / "export");
    EXPECT_FALSE(fs::exists(covered.path / "export"));
  }
  EXPECT_EQ(bytes_of(covered.path / "real") + bytes_of(covered.path / "simulated"), "1" + kAbsent);
  EXPECT_EQ(bytes_of(covered.path / "export" / covered.path.relative_path() / "simulated"), "2");
}

TEST_F(MountPaths, ALeakedWorldLosesItsMountsAndDescriptors) {
  const std::uint64_t before = disk::mounts_made();
  Disk leaked;
  leaked.mount(root);
  FILE* stream = std::fopen(at("a").c_str(), "w");
  std::fputs("stale", stream);
  const int number = fileno(stream);
  disk::unmount_since(before);
  EXPECT_FALSE(fs::exists(at("a")));
  ASSERT_EQ(open_at("b", O_WRONLY | O_CREAT), number);
  EXPECT_ERRNO(std::fclose(stream), EBADF);
  EXPECT_EQ(close(number), 0);
  EXPECT_EQ(bytes_of(at("b")), "");
}

TEST_F(MountPaths, LeakedDescriptorsDoNotPileUp) {
  const std::uint64_t before = disk::mounts_made();
  int highest = 0;
  for (int count = 0; count < 2000; ++count) {
    Disk brief;
    brief.mount(root);
    highest = std::max(highest, open_at("leaked", O_WRONLY | O_CREAT));
  }
  EXPECT_EQ(disk::mounts_made(), before + 2000);
  EXPECT_GT(highest, 256);
  EXPECT_LT(highest, 512);
}

}  // namespace
}  // namespace reclaimsim
