// A disk that is mounted, and short ways to use files with the C library alone.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "sim/core/unchecked.h"
#include "sim/disk/mount.h"
#include "tests/disk/fixture.h"

#define EXPECT_ERRNO(call, expected)                                 \
  do {                                                               \
    errno = 0;                                                       \
    EXPECT_EQ((call), -1);                                           \
    EXPECT_STREQ(strerrorname_np(errno), strerrorname_np(expected)); \
  } while (false)

namespace reclaimsim {

namespace fs = std::filesystem;

inline std::string bytes_of(const fs::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return file.is_open() ? bytes.str() : kAbsent;
}

inline void put_bytes(const fs::path& path, const std::string& bytes) {
  EXPECT_TRUE(std::ofstream(path, std::ios::binary) << bytes << std::flush) << path;
}

inline void sync_path(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY);
  EXPECT_EQ(fsync(descriptor), 0) << path;
  close(descriptor);
}

inline ssize_t write_text(int descriptor, const std::string& text) {
  return write(descriptor, text.data(), text.size());
}

// The mount lies two levels below a real directory, which must stay empty. A test that expects a
// refusal takes it with take_refusals().
class Mounted : public testing::Test {
 protected:
  Mounted() { disk.mount(root); }
  ~Mounted() override {
    EXPECT_EQ(take_refusals(), "");
    const disk::RealFiles real_files;
    EXPECT_TRUE(fs::is_empty(real.path)) << "something real was made";
  }

  [[nodiscard]] std::string at(const std::string& name) const { return root / name; }
  [[nodiscard]] int open_at(const std::string& name, int flags) const {
    return open(at(name).c_str(), flags, 0644);
  }

  void crash(Fault fault) {
    disk.strike(fault);
    disk.restart();
  }

  std::string take_refusals() {
    std::string reasons;
    for (const Unchecked& each : listener_->heard()) {
      EXPECT_EQ(each.property, kUnsimulatedCalls);
      reasons += each.reason;
    }
    listener_.emplace();
    return reasons;
  }

  RealDirectory real;
  const fs::path root = real.path / "above" / "mount";
  Disk disk;

 private:
  std::optional<UncheckedListener> listener_{std::in_place};
};

}  // namespace reclaimsim
