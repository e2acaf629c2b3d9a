// A call that is not simulated fails with its name, and does not reach the real disk.
#include <aio.h>
#include <fts.h>
#include <gmock/gmock.h>
#include <spawn.h>
#include <sys/inotify.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <sys/xattr.h>

#include <functional>

#include "tests/mount/fixture.h"

namespace reclaimsim {
namespace {

// This mount covers the real directory itself, so that a call that got through would succeed.
class MountRefusals : public Mounted {
 protected:
  MountRefusals() {
    disk.mount(real.path);
    file = open((real.path / "file").c_str(), O_RDWR | O_CREAT, 0644);
  }
  ~MountRefusals() override { close(file); }

  void expect_refused(const std::string& name, const std::function<long()>& call) {
    SCOPED_TRACE(name);
    std::string said;
    {
      const disk::RealFiles real_files;  // GoogleTest captures into a file
      testing::internal::CaptureStderr();
    }
    EXPECT_ERRNO(call(), ENOSYS);
    {
      const disk::RealFiles real_files;
      said = testing::internal::GetCapturedStderr();
    }
    EXPECT_EQ(take_refusals(), name + " is not simulated on a mount");
    EXPECT_THAT(said, testing::StartsWith("reclaimsim: " + name + " is not simulated"));
    EXPECT_THAT(said, testing::HasSubstr(real.path));
    EXPECT_EQ(std::ranges::count(said, '\n'), 1);
  }

  const std::string path = real.path / "new";
  int file = -1;
};

TEST_F(MountRefusals, CallsThatTakeAPath) {
  const char* name = path.c_str();
  expect_refused("symlink", [&] { return symlink("file", name); });
  expect_refused("mkfifo", [&] { return mkfifo(name, 0644); });
  expect_refused("setxattr", [&] { return setxattr(name, "user.a", "1", 1, 0); });
  expect_refused("chdir", [&] { return chdir(real.path.c_str()); });
  expect_refused("freopen", [&] { return freopen(name, "w", stdin) != nullptr ? 0 : -1; });
  expect_refused("inotify_add_watch", [&] { return inotify_add_watch(-1, name, IN_CREATE); });
  expect_refused("fts_open", [&] {
    const std::array<char*, 2> paths = {const_cast<char*>(name), nullptr};
    return fts_open(paths.data(), FTS_PHYSICAL, nullptr) != nullptr ? 0 : -1;
  });
  expect_refused("bind", [&] {
    sockaddr_un address = {.sun_family = AF_UNIX, .sun_path = {}};
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    return bind(-1, reinterpret_cast<sockaddr*>(&address), sizeof address);
  });
  expect_refused("the system call mknodat", [&] {
    return *disk::mounted_syscall(SYS_mknodat, {AT_FDCWD, reinterpret_cast<long>(name), S_IFIFO});
  });
}

TEST_F(MountRefusals, CallsThatTakeADescriptor) {
  aiocb request = {};
  request.aio_fildes = file;
  expect_refused("aio_write", [&] { return aio_write(&request); });
  expect_refused("splice", [&] { return splice(file, nullptr, -1, nullptr, 1, 0); });
  expect_refused("fcntl command 1024", [&] { return fcntl(file, F_SETLEASE, F_WRLCK); });
  expect_refused("dup2 onto a standard stream", [&] { return dup2(file, STDIN_FILENO); });
  expect_refused("this use of fchown", [&] { return fchown(file, geteuid() + 1, -1); });
  expect_refused("this use of fallocate",
                 [&] { return fallocate(file, FALLOC_FL_INSERT_RANGE, 0, 4096); });
  expect_refused("ftruncate past 2 GiB", [&] { return ftruncate(file, off_t{1} << 40); });
}

TEST_F(MountRefusals, OtherProgramsThatAreGivenAMountedPath) {
  expect_refused("system", [&] { return std::system(("mkdir '" + path + "'").c_str()); });
  expect_refused("posix_spawnp", [&] {
    std::string program = "mkdir";
    const std::array<char*, 3> words = {program.data(), const_cast<char*>(path.c_str()), nullptr};
    pid_t child = 0;
    return posix_spawnp(&child, words[0], nullptr, nullptr, words.data(), environ) != 0 ? -1 : 0;
  });
  expect_refused("execl", [&] { return execl("/missing", "mkdir", path.c_str(), nullptr); });
  const std::array<const char*, 2> environment = {"STATUS=7", nullptr};
  const pid_t child = fork();
  if (child == 0) _exit(execle("/bin/sh", "sh", "-c", "exit $STATUS", nullptr, environment.data()));
  int status = 0;
  waitpid(child, &status, 0);
  EXPECT_EQ(WEXITSTATUS(status), 7);
  EXPECT_EQ(std::system(("test ! -e " + real.path.string() + "-other").c_str()), 0);
}

TEST_F(MountRefusals, TheSameCallsWorkBesideAMount) {
  const RealDirectory elsewhere;
  fs::create_symlink("target", elsewhere.path / "link");
  EXPECT_EQ(fs::read_symlink(elsewhere.path / "link"), "target");
  EXPECT_EQ(mkfifo((elsewhere.path / "pipe").c_str(), 0644), 0);
}

}  // namespace
}  // namespace reclaimsim
