// mmap() of a simulated file.
#include <sys/mman.h>

#include "tests/mount/fixture.h"

namespace reclaimsim {
namespace {

class MountMapping : public Mounted {
 protected:
  static constexpr std::size_t kLength = 1 << 20;

  MountMapping() {
    put_bytes(at("a"), "abcd");
    sync();
  }

  // It outlives its descriptor, and reaches past the file's end.
  char* map(int protection, int sharing = MAP_SHARED) {
    const int file = open_at("a", O_RDWR);
    void* memory = mmap(nullptr, kLength, protection, sharing, file, 0);
    EXPECT_NE(memory, MAP_FAILED);
    close(file);
    return static_cast<char*>(memory);
  }
};

TEST_F(MountMapping, MappingsAndCallsSeeEachOthersChanges) {
  char* reader = map(PROT_READ);
  char* writer = map(PROT_READ | PROT_WRITE);
  char* copy = map(PROT_READ | PROT_WRITE, MAP_PRIVATE);
  copy[3] = '?';
  writer[0] = 'A';
  EXPECT_STREQ(reader, "Abcd");
  EXPECT_EQ(bytes_of(at("a")), "Abcd");
  writer[1] = 'B';
  std::ofstream(at("a"), std::ios::app) << std::string(10'000, 'e');
  append(disk, at("a"), "f", false);
  EXPECT_EQ(reader, "ABcd" + std::string(10'000, 'e') + 'f');
  for (char* each : {reader, writer, copy}) EXPECT_EQ(munmap(each, kLength), 0);
  EXPECT_EQ(bytes_of(at("a")).substr(0, 5), "ABcde");
}

TEST_F(MountMapping, AStoreIsAnUnsyncedWrite) {
  char* memory = map(PROT_WRITE);
  memory[0] = 'A';
  EXPECT_EQ(msync(memory, 1, MS_SYNC), 0);
  memory[1] = 'B';
  EXPECT_EQ(msync(memory, 1, MS_ASYNC), 0);
  EXPECT_EQ(outcomes(disk, {at("a")}), (Outcomes{"Abcd;", "ABcd;"}));
  memory[2] = 'C';
  disk.strike({});
  memory[3] = 'D';
  disk.restart();
  memory[0] = '?';
  EXPECT_ERRNO(msync(memory, 1, MS_SYNC), EIO);
  munmap(memory, kLength);
  EXPECT_EQ(bytes_of(at("a")), "ABCd");
  crash(kPowerLoss);
  EXPECT_EQ(bytes_of(at("a")), "Abcd");
}

TEST_F(MountMapping, AMappingThatIsCutAndMovedStillSyncs) {
  char* memory = map(PROT_WRITE);
  EXPECT_EQ(munmap(memory + kLength / 2, kLength / 2), 0);
  memory = static_cast<char*>(mremap(memory, kLength / 2, 64 * kLength, MREMAP_MAYMOVE));
  memory[0] = 'A';
  EXPECT_EQ(msync(memory, 1, MS_SYNC), 0);
  disk.strike({.kind = Fault::Kind::io_error});
  EXPECT_ERRNO(msync(memory, 1, MS_SYNC), EIO);
  munmap(memory, 64 * kLength);
  disk.restart();
  crash(kPowerLoss);
  EXPECT_EQ(bytes_of(at("a")), "Abcd");
}

TEST_F(MountMapping, AMappingOutlivesItsFilesName) {
  char* memory = map(PROT_READ | PROT_WRITE);
  fs::remove(at("a"));
  for (int count = 0; count < 100; ++count) {
    put_bytes(at("other"), "other");
    sync();
    EXPECT_EQ(bytes_of(at("other")), "other");
    fs::remove(at("other"));
  }
  EXPECT_STREQ(memory, "abcd");
  munmap(memory, kLength);
}

}  // namespace
}  // namespace reclaimsim
