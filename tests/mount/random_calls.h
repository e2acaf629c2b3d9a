// The same seeded calls on a mount and in a real directory must give the same answers and files.
#pragma once

#include <sys/stat.h>

#include <array>
#include <map>

#include "reclaimsim/choices.h"
#include "tests/mount/fixture.h"

namespace reclaimsim {

// Draws calls below one directory. A derived class has `std::string call()`, which makes the next
// and says what it was and what came back.
class RandomCalls {
 public:
  RandomCalls(std::string root, std::uint64_t seed) : root_(std::move(root)), prng_(seed) {}

 protected:
  // Few, so that calls meet. None leads above where it starts.
  std::string draw_name() {
    constexpr std::array kPlain = {"a", "a", "b", "b", "c", "d", "d", "d/a", "d/b", "a/a", "d/d"};
    constexpr std::array kOdd = {"a/", "d/", "d/.", "./b", "d//a", "d/../a", "d/d/../b", "d/d/a"};
    return prng_.one_in(6) ? prng_.pick(kOdd) : prng_.pick(kPlain);
  }

  // Now and then more than a stream's buffer holds.
  std::size_t draw_size() { return prng_.below(prng_.one_in(8) ? 20'000 : 12); }

  std::string draw_bytes() {
    std::string bytes(draw_size(), ' ');
    const std::uint64_t first = prng_.below(26);
    for (std::size_t index = 0; index < bytes.size(); ++index) {
      bytes[index] = index % 7 == 6 ? '\n' : static_cast<char>('a' + (first + index) % 26);
    }
    return bytes;
  }

  static std::string answer(long result) {
    return result < 0 ? strerrorname_np(errno) : std::to_string(result);
  }

  // Of two bad paths either may be reported, and kernels differ in when they object to a final
  // slash.
  static std::string answer_for_two(long result, const std::string& one, const std::string& other) {
    if (result < 0 && (one.ends_with('/') || other.ends_with('/'))) return "fails";
    return result < 0 && (errno == ENOENT || errno == ENOTDIR) ? "no such place" : answer(result);
  }

  std::string root_;
  Prng prng_;
};

inline std::string describe_status(const struct stat& status) {
  std::string mode = "mode " + std::to_string(status.st_mode);
  if (S_ISDIR(status.st_mode)) return mode;
  return mode + ", " + std::to_string(status.st_nlink) + " links, " +
         std::to_string(status.st_size) + " bytes";
}

inline std::map<std::string, std::string> describe_tree(const fs::path& root) {
  std::map<std::string, std::string> all;
  for (const fs::path& path : fs::recursive_directory_iterator(root)) {
    struct stat status = {};
    EXPECT_EQ(stat(path.c_str(), &status), 0);
    all[path.lexically_relative(root)] =
        describe_status(status) + (S_ISDIR(status.st_mode) ? "" : ": " + bytes_of(path));
  }
  return all;
}

template <typename Calls>
void expect_same_as_real(std::uint64_t seeds, int calls_per_seed) {
  const mode_t umask_before = umask(022);  // a mount's
  for (std::uint64_t seed = 0; seed < seeds && !testing::Test::HasFailure(); ++seed) {
    const RealDirectory directory;
    const fs::path real_root = directory.path / "real";
    const fs::path mounted_root = directory.path / "mounted";
    fs::create_directory(real_root);
    Disk disk;
    disk.mount(mounted_root);
    {
      Calls real(real_root, seed);
      Calls mounted(mounted_root, seed);
      std::string history;
      for (int count = 0; count < calls_per_seed && !testing::Test::HasFailure(); ++count) {
        const std::string expected = real.call();
        EXPECT_EQ(mounted.call(), expected) << "seed " << seed << ", after:\n" << history;
        history += expected.substr(0, 100) + '\n';
      }
    }
    EXPECT_EQ(describe_tree(mounted_root), describe_tree(real_root)) << "seed " << seed;
    const disk::RealFiles real_files;
    EXPECT_FALSE(fs::exists(mounted_root));
  }
  umask(umask_before);
}

}  // namespace reclaimsim
