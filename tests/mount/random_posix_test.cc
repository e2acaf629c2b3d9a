#include <dirent.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/uio.h>

#include <set>

#include "tests/mount/random_calls.h"

namespace reclaimsim {
namespace {

class PosixCalls : RandomCalls {
 public:
  using RandomCalls::RandomCalls;
  ~PosixCalls() {
    for (const int descriptor : descriptors_) close(descriptor);
  }

  std::string call() {
    const std::size_t slot = prng_.below(descriptors_.size());
    const std::string said = "slot " + std::to_string(slot) + ' ';
    const std::uint64_t kind = prng_.below(8);
    if (kind < 2) return on_names();
    if (kind == 2 || descriptors_.at(slot) < 0) return said + reopen(descriptors_.at(slot));
    return said + (kind == 3 ? on_locks(descriptors_.at(slot)) : on_bytes(descriptors_.at(slot)));
  }

 private:
  // An absolute path, or one from any open file.
  struct Name {
    int at;
    std::string path;
    std::string said;
  };
  Name draw_place() {
    const std::string name = draw_name();
    const std::size_t slot = prng_.below(4 * descriptors_.size());
    if (slot >= descriptors_.size() || descriptors_.at(slot) < 0 || name.starts_with('.')) {
      return {AT_FDCWD, root_ + '/' + name, name};
    }
    return {descriptors_.at(slot), name, std::to_string(slot) + ':' + name};
  }

  std::string reopen(int& descriptor) {
    const int other = prng_.pick(descriptors_);
    const Name name = draw_place();
    int flags = prng_.pick(std::array{O_RDONLY, O_WRONLY, O_RDWR, O_RDWR});
    if (prng_.one_in(2)) flags |= O_CREAT;
    for (const int flag : {O_EXCL, O_TRUNC, O_APPEND}) flags |= prng_.one_in(5) ? flag : 0;
    if (prng_.one_in(8)) flags = O_RDONLY | O_DIRECTORY;
    const bool duplicates = prng_.one_in(8);
    const int fresh = duplicates ? dup(other) : openat(name.at, name.path.c_str(), flags, 0666);
    const std::string result = answer(std::min(fresh, 0));
    if (fresh >= 0) close(std::exchange(descriptor, fresh));
    return (duplicates ? "dup" : "open " + name.said + ' ' + std::to_string(flags)) + ": " + result;
  }

  std::string on_names() {
    const Name one = draw_place();
    const Name other = draw_place();
    const char* path = one.path.c_str();
    const auto bits = static_cast<int>(prng_.below(64));
    const auto for_two = [&](int result) { return answer_for_two(result, one.path, other.path); };
    const auto rename_with = [&](unsigned flags) {
      return for_two(renameat2(one.at, path, other.at, other.path.c_str(), flags));
    };
    const std::string said = one.said + ' ' + other.said;
    struct stat status = {};
    switch (prng_.below(12)) {
      case 0:
      case 1:
        return said + " mkdir: " + answer(mkdirat(one.at, path, 0777));
      case 2:
        return said + " rmdir: " + answer(unlinkat(one.at, path, AT_REMOVEDIR));
      case 3:
        return said + " unlink: " + answer(unlinkat(one.at, path, 0));
      case 4:
        return said + " rename: " + rename_with(0);
      case 5:
        return said + " rename with no replacing: " + rename_with(RENAME_NOREPLACE);
      case 6:
        return said + " exchange: " + rename_with(RENAME_EXCHANGE);
      case 7:
        return said + " link: " + for_two(linkat(one.at, path, other.at, other.path.c_str(), 0));
      case 8:
        return said + " chmod: " + answer(fchmodat(one.at, path, 0700 | bits, 0));
      case 9:
        return said + " access: " + answer(faccessat(one.at, path, bits & 7, 0));
      case 10:
        return said + " list: " + list(one);
      default:
        if (fstatat(one.at, path, &status, 0) != 0) return said + " stat: " + answer(-1);
        return said + " stat: " + describe_status(status);
    }
  }

  static std::string list(const Name& name) {
    const int descriptor = openat(name.at, name.path.c_str(), O_RDONLY | O_DIRECTORY);
    if (descriptor < 0) return answer(-1);
    DIR* directory = fdopendir(descriptor);
    std::set<std::string> names;
    while (const dirent* entry = readdir(directory)) {
      names.insert(entry->d_name + std::string(entry->d_type == DT_DIR ? "/" : ""));
    }
    closedir(directory);
    return testing::PrintToString(names);
  }

  std::string on_locks(int descriptor) {
    struct flock range = {};
    range.l_type = prng_.pick(std::array<short, 3>{F_RDLCK, F_WRLCK, F_UNLCK});
    range.l_start = static_cast<off_t>(prng_.below(6));
    range.l_len = static_cast<off_t>(prng_.below(6)) - 1;
    const int operation = prng_.pick(std::array{LOCK_SH, LOCK_EX, LOCK_UN});
    const int command = prng_.pick(std::array{F_SETLK, F_OFD_SETLK, F_OFD_GETLK});
    if (prng_.one_in(3)) return "flock: " + answer(flock(descriptor, operation | LOCK_NB));
    // Newer kernels give this a meaning.
    if (command == F_OFD_GETLK && range.l_type == F_UNLCK) range.l_type = F_WRLCK;
    const std::string result = answer(fcntl(descriptor, command, &range));
    return "fcntl " + std::to_string(command) + ": " + result +
           (range.l_type == F_UNLCK ? " free" : " held");
  }

  std::string on_bytes(int descriptor) {
    std::string bytes = draw_bytes();
    const auto offset = static_cast<off_t>(draw_size()) - 1;
    const int other = prng_.pick(descriptors_);
    const std::size_t half = bytes.size() / 2;
    const std::array<iovec, 2> parts = {
        {{bytes.data(), half}, {&bytes[half], bytes.size() - half}}};
    const auto got = [&](ssize_t count) { return count < 0 ? answer(-1) : bytes.substr(0, count); };
    struct stat status = {};
    fstat(descriptor, &status);
    // File systems differ in what else they allow on a directory.
    if (S_ISDIR(status.st_mode)) return "read: " + answer(read(descriptor, &status, 1));
    switch (prng_.below(15)) {
      case 0:
      case 1:
        return "write: " + answer(write(descriptor, bytes.data(), bytes.size()));
      case 2:
        return "pwrite: " + answer(pwrite(descriptor, bytes.data(), bytes.size(), offset));
      case 3:
        return "writev: " + answer(writev(descriptor, parts.data(), 2));
      case 4:
        return "read: " + got(read(descriptor, bytes.data(), bytes.size()));
      case 5:
        return "pread: " + got(pread(descriptor, bytes.data(), bytes.size(), offset));
      case 6:
        return "preadv: " + got(preadv(descriptor, parts.data(), 2, offset));
      case 7:
        return "lseek: " + answer(lseek(descriptor, offset - 3, static_cast<int>(prng_.below(3))));
      case 8:
        return "ftruncate: " + answer(ftruncate(descriptor, offset));
      case 9:
        return "fallocate: " +
               std::to_string(posix_fallocate(descriptor, offset, std::ssize(bytes)));
      case 10:
        return "set flags: " + answer(fcntl(descriptor, F_SETFL, prng_.one_in(2) ? O_APPEND : 0));
      case 11:
        return "flags: " + answer(fcntl(descriptor, F_GETFL) & (O_ACCMODE | O_APPEND));
      case 12:
        return "mmap: " + through_mapping(descriptor, status.st_size, bytes);
      case 13:
        return "sendfile: " + send(descriptor, status, other, bytes.size() + 1);
      default:
        return "fstat: " + describe_status(status);
    }
  }

  std::string through_mapping(int descriptor, std::size_t size, const std::string& bytes) {
    const bool stores = prng_.one_in(2);
    const int sharing = prng_.one_in(3) ? MAP_PRIVATE : MAP_SHARED;
    if (size == 0) return "empty";
    void* memory =
        mmap(nullptr, size, PROT_READ | (stores ? PROT_WRITE : 0), sharing, descriptor, 0);
    if (memory == MAP_FAILED) return answer(-1);
    if (stores) bytes.copy(static_cast<char*>(memory), size);
    std::string seen(static_cast<char*>(memory), size);
    munmap(memory, size);
    return seen;
  }

  // Only between two different files, and not for the order of its errors.
  static std::string send(int to, const struct stat& target, int from, std::size_t size) {
    struct stat source = {};
    const bool is_fit =
        fstat(from, &source) == 0 && S_ISREG(source.st_mode) && source.st_ino != target.st_ino;
    return is_fit ? std::to_string(sendfile(to, from, nullptr, size)) : "unfit";
  }

  std::array<int, 4> descriptors_ = {-1, -1, -1, -1};
};

TEST(MountAgainstReal, PosixCalls) { expect_same_as_real<PosixCalls>(60, 300); }

// The tree keeps counts of links and each directory's parent, which a power loss must put right.
void expect_links_and_parents(const fs::path& root) {
  std::map<ino_t, nlink_t> names_to_come;
  for (const fs::path& path : fs::recursive_directory_iterator(root)) {
    const int descriptor = open(path.c_str(), O_RDONLY);
    struct stat status = {};
    EXPECT_EQ(fstat(descriptor, &status), 0);
    if (S_ISDIR(status.st_mode)) {
      EXPECT_TRUE(
          fs::equivalent("/dev/fd/" + std::to_string(descriptor) + "/..", path.parent_path()));
    } else if (--names_to_come.emplace(status.st_ino, status.st_nlink).first->second == 0) {
      names_to_come.erase(status.st_ino);
    }
    close(descriptor);
  }
  EXPECT_TRUE(names_to_come.empty());
}

TEST_F(Mounted, RandomCallsAndPowerLossesLeaveASoundTree) {
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Disk fresh;
    fresh.mount(root);
    for (std::uint64_t life = 0; life < 3; ++life) {
      PosixCalls calls(root, 3 * seed + life);
      for (int count = 0; count < 200; ++count) calls.call();
      fresh.strike(
          {.kind = Fault::Kind::power_loss, .tear = seed, .reorders_names = seed % 2 == 0});
      fresh.restart();
      expect_links_and_parents(root);
    }
  }
}

}  // namespace
}  // namespace reclaimsim
