// What programs do with files, where the random calls do not reach.
#include <dirent.h>
#include <ftw.h>
#include <glob.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <atomic>
#include <chrono>
#include <cwchar>
#include <thread>
#include <vector>

#include "tests/mount/fixture.h"

namespace reclaimsim {

// What _FORTIFY_SOURCE makes of open(), read() and pread().
int fortified_open(const char* path, int flags) asm("__open_2");
ssize_t fortified_read(int file, void* buffer, size_t size, size_t room) asm("__read_chk");
ssize_t fortified_pread(int file, void* buffer, size_t size, off_t offset,
                        size_t room) asm("__pread64_chk");

namespace {

class MountIdioms : public Mounted {
 protected:
  void make_tree() {
    fs::create_directories(at("d/e"));
    for (const char* name : {"d/b.log", "d/e/c.log", "d/a.txt"}) put_bytes(at(name), "1");
  }
};

TEST_F(MountIdioms, AStreamIsSyncedThroughItsDescriptor) {
  std::string name = at("state.XXXXXX.tmp");
  FILE* stream = fdopen(mkstemps(name.data(), 4), "w");
  std::fprintf(stream, "%d", 1);
  std::fflush(stream);
  dprintf(fileno(stream), "%d", 2);
  EXPECT_EQ(fsync(fileno_unlocked(stream)), 0);
  EXPECT_EQ(std::fclose(stream), 0);
  EXPECT_EQ(std::rename(name.c_str(), at("state").c_str()), 0);
  DIR* directory = opendir(root.c_str());
  EXPECT_EQ(fsync(dirfd(directory)), 0);
  EXPECT_EQ(closedir(directory), 0);
  crash(kPowerLoss);
  EXPECT_EQ(bytes_of(at("state")), "12");
  EXPECT_EQ(fs::status(at("state")).permissions(), fs::perms(0600));
}

TEST_F(MountIdioms, WideCharacterCallsFailOnAStream) {
  put_bytes(at("a"), "1");
  FILE* stream = std::fopen(at("a").c_str(), "r+");
  EXPECT_EQ(std::fgetwc(stream), WEOF);
  EXPECT_EQ(std::fputws(L"2", stream), -1);
  EXPECT_EQ(std::fclose(stream), 0);
}

TEST_F(MountIdioms, ANamelessFileIsGivenAName) {
  const int file = open_at(".", O_TMPFILE | O_WRONLY);
  write_text(file, "1");
  EXPECT_TRUE(fs::is_empty(root));
  const std::string link = "/proc/self/fd/" + std::to_string(file);
  EXPECT_EQ(linkat(AT_FDCWD, link.c_str(), AT_FDCWD, at("a").c_str(), AT_SYMLINK_FOLLOW), 0);
  EXPECT_EQ(bytes_of(link) + bytes_of(at("a")), "11");
  close(file);
}

TEST_F(MountIdioms, NamesNumbersAndTimesAreTheSameOnEveryDisk) {
  const auto run = [&] {
    Disk fresh;
    fresh.mount(root);
    std::string directory = at("XXXXXX");
    EXPECT_NE(mkdtemp(directory.data()), nullptr);
    std::string said;
    for (int count = 0; count < 3; ++count) {
      fresh.advance_clock(1'000'001);
      std::string name = directory + "/XXXXXX";
      close(mkstemp(name.data()));
      struct stat status = {};
      EXPECT_EQ(stat(name.c_str(), &status), 0);
      EXPECT_EQ(status.st_mtime, 1'700'000'001 + count);
      EXPECT_EQ(status.st_mtim.tv_nsec, 1000 * (count + 1));
      said += name + testing::PrintToString(std::pair(status.st_dev, status.st_ino));
    }
    return said;
  };
  EXPECT_EQ(run(), run());
  std::string bad = at("XXXXX");
  EXPECT_ERRNO(mkstemp(bad.data()), EINVAL);
  std::string vacant = at("XXXXXX");
  EXPECT_NE(mktemp(vacant.data()), at("XXXXXX"));
  EXPECT_EQ(fs::path(vacant).parent_path(), root);
}

TEST_F(MountIdioms, TmpfileGoesToAMountedTmp) {
  Disk temporary;
  temporary.mount(P_tmpdir);
  FILE* stream = std::tmpfile();
  std::fputs("1", stream);
  EXPECT_EQ(std::fseek(stream, 0, SEEK_SET), 0);
  EXPECT_EQ(std::fgetc(stream), '1');
  std::fclose(stream);
  EXPECT_EQ(temporary.operations(), 2);
}

TEST_F(MountIdioms, ADirectoryIsReadInOrderAndAgain) {
  make_tree();
  DIR* directory = opendir(at("d").c_str());
  const auto rest = [&] {
    std::string names;
    while (const dirent* entry = readdir(directory)) names += entry->d_name + std::string(" ");
    return names;
  };
  EXPECT_STREQ(readdir(directory)->d_name, ".");
  const long second = telldir(directory);
  EXPECT_EQ(rest(), ".. a.txt b.log e ");
  seekdir(directory, second);
  EXPECT_EQ(rest(), ".. a.txt b.log e ");
  fs::remove(at("d/a.txt"));
  rewinddir(directory);
  EXPECT_EQ(rest(), ". .. b.log e ");
  closedir(directory);
}

TEST_F(MountIdioms, ScandirAndGlobFindNames) {
  make_tree();
  dirent** entries = nullptr;
  const auto is_file = [](const dirent* entry) -> int { return entry->d_type == DT_REG; };
  const auto backwards = [](const dirent** one, const dirent** other) {
    return alphasort(other, one);
  };
  ASSERT_EQ(scandir(at("d").c_str(), &entries, is_file, backwards), 2);
  EXPECT_EQ(std::string(entries[0]->d_name) + entries[1]->d_name, "b.loga.txt");
  std::free(entries[0]);
  std::free(entries[1]);
  std::free(static_cast<void*>(entries));

  glob_t found = {};
  ASSERT_EQ(glob(at("*/*/*.log").c_str(), 0, nullptr, &found), 0);
  EXPECT_EQ(std::vector<std::string>(found.gl_pathv, found.gl_pathv + found.gl_pathc),
            std::vector{at("d/e/c.log")});
  globfree(&found);
}

TEST_F(MountIdioms, NftwSkipsAndRemoves) {
  make_tree();
  static std::string seen;
  const auto note = [](const char* path, const struct stat*, int, FTW* where) -> int {
    seen += std::to_string(where->level) + (path + where->base) + ' ';
    return seen.ends_with("1e ") ? FTW_SKIP_SUBTREE : FTW_CONTINUE;
  };
  seen.clear();
  EXPECT_EQ(nftw(at("d/").c_str(), note, 4, FTW_ACTIONRETVAL), 0);
  EXPECT_EQ(seen, "0d 1a.txt 1b.log 1e ");
  const auto erase = [](const char* path, const struct stat*, int, FTW*) { return remove(path); };
  EXPECT_EQ(nftw(at("d").c_str(), erase, 4, FTW_DEPTH | FTW_PHYS), 0);
  EXPECT_TRUE(fs::is_empty(root));
  EXPECT_ERRNO(nftw(at("d").c_str(), erase, 4, 0), ENOENT);
}

TEST_F(MountIdioms, ALockWaitsForItsHolder) {
  const int holder = open_at("lock", O_RDWR | O_CREAT);
  const int waiter = open_at("lock", O_RDWR);
  EXPECT_EQ(flock(holder, LOCK_EX), 0);
  EXPECT_EQ(lockf(holder, F_TLOCK, 0), 0);
  EXPECT_EQ(lockf(waiter, F_TLOCK, 0), 0);  // these belong to the process
  std::atomic<bool> has_lock = false;
  std::thread thread([&] { has_lock = flock(waiter, LOCK_EX) == 0; });
  std::this_thread::sleep_for(std::chrono::milliseconds(10));
  EXPECT_FALSE(has_lock);
  close(holder);
  thread.join();
  EXPECT_TRUE(has_lock);
  close(waiter);
}

TEST_F(MountIdioms, RealThreadsAppendWithoutLoss) {
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        for (int count = 0; count < 500; ++count) std::ofstream(at("log"), std::ios::app) << "ab";
      });
    }
  }
  EXPECT_EQ(fs::file_size(at("log")), 4000);
}

TEST_F(MountIdioms, ANumberPassesBetweenRealAndSimulatedFiles) {
  std::array<int, 2> ends = {};
  ASSERT_EQ(pipe(ends.data()), 0);
  const int file = open_at("a", O_WRONLY | O_CREAT | O_CLOEXEC);
  const int number = fcntl(file, F_DUPFD, 100);
  EXPECT_EQ(fcntl(file, F_GETFD) - fcntl(number, F_GETFD), FD_CLOEXEC);
  write_text(number, "1");
  EXPECT_EQ(dup2(ends[1], number), number);
  write_text(number, "2");
  EXPECT_EQ(dup2(file, number), number);
  write_text(number, "3");
  EXPECT_EQ(bytes_of(at("a")), "13");

  std::array<pollfd, 2> watched = {{{file, POLLOUT, 0}, {ends[0], POLLIN, 0}}};
  EXPECT_EQ(poll(watched.data(), 2, -1), 2);
  EXPECT_EQ(watched[0].revents, POLLOUT);
  EXPECT_EQ(close_range(number, number, 0), 0);
  EXPECT_ERRNO(write_text(number, "4"), EBADF);
  for (const int each : {file, ends[0], ends[1]}) close(each);
}

TEST_F(MountIdioms, FortifiedAndLargeFileCallsWork) {
  put_bytes(at("a"), "12");
  const int file = fortified_open(at("a").c_str(), O_RDONLY);
  std::string bytes = "..";
  EXPECT_EQ(fortified_read(file, &bytes[1], 1, 1), 1);
  EXPECT_EQ(fortified_pread(file, &bytes[0], 1, 1, 1), 1);
  EXPECT_EQ(bytes, "21");
  struct stat64 status = {};
  struct statx extended = {};
  EXPECT_EQ(fstat64(file, &status), 0);
  EXPECT_EQ(statx(file, "", AT_EMPTY_PATH, STATX_SIZE, &extended), 0);
  EXPECT_EQ(status.st_size + extended.stx_size, 4);
  close(file);
}

TEST_F(MountIdioms, HolesAndCopiedRangesHoldTheRightBytes) {
  put_bytes(at("a"), "abcdef");
  const int from = open_at("a", O_RDWR);
  const int to = open_at("b", O_WRONLY | O_CREAT);
  EXPECT_EQ(fallocate(from, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 4, 100), 0);
  off_t offset = 2;
  EXPECT_EQ(copy_file_range(from, &offset, to, nullptr, SSIZE_MAX, 0), 4);
  EXPECT_EQ(offset, 6);
  EXPECT_EQ(bytes_of(at("b")), std::string("cd\0\0", 4));
  close(from);
  close(to);
}

TEST_F(MountIdioms, RawSystemCallsAreHandledOnlyOnAMount) {
  const auto word = [](const void* pointer) { return reinterpret_cast<long>(pointer); };
  const std::string from = at("a");
  const std::string to = at("b");
  put_bytes(from, "1");
  EXPECT_EQ(disk::mounted_syscall(SYS_renameat2, {AT_FDCWD, word(from.c_str()), AT_FDCWD,
                                                  word(to.c_str()), RENAME_NOREPLACE}),
            0);
  EXPECT_ERRNO(disk::mounted_syscall(SYS_unlinkat, {AT_FDCWD, word(from.c_str())}), ENOENT);
  const long directory = *disk::mounted_syscall(SYS_openat, {AT_FDCWD, word(root.c_str())});
  std::array<char, 60> records = {};  // room for two
  const auto list = [&] {
    return disk::mounted_syscall(SYS_getdents64, {directory, word(records.data()), 60});
  };
  EXPECT_EQ(list(), 48);
  EXPECT_EQ(list(), 24);
  EXPECT_STREQ(&records[offsetof(dirent, d_name)], "b");
  EXPECT_EQ(disk::mounted_syscall(SYS_close, {directory}), 0);
  EXPECT_EQ(disk::mounted_syscall(SYS_openat, {AT_FDCWD, word(real.path.c_str())}), std::nullopt);
  EXPECT_EQ(disk::mounted_syscall(SYS_getpid, {}), std::nullopt);
}

}  // namespace
}  // namespace reclaimsim
