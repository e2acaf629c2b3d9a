#include "properties/om/remote/snapshot_files.h"

#include <gmock/gmock.h>
#include <rocksdb/env.h>

#include "reclaimsim/disk.h"

namespace reclaimsim::om {
namespace {

TEST(SnapshotFiles, ASecondDirectoryAndOneThatOutlivesItsSnapshotAreStrays) {
  const std::string id = "0123456789abcdef";
  Disk disk;
  const auto make = [&](const std::string& directory) {
    ASSERT_TRUE(disk.env()->CreateDir(directory).ok());
    ASSERT_TRUE(WriteStringToFile(disk.env(), "x", directory + "/CURRENT").ok());
  };
  SnapshotFiles files;
  const auto message = [&] { return files.find_stray(disk).value_or(Failure{}).message; };
  files.follow({{.id = id, .bucket = "b", .name = "s"}});
  make("/db-" + id);
  EXPECT_EQ(message(), "");
  make("/db-" + id + "-1");
  EXPECT_THAT(message(), testing::HasSubstr("more than one directory: db-ID and db-ID-1"));
  files.follow({});
  EXPECT_THAT(message(), testing::HasSubstr("is purged, and db-ID"));
}

}  // namespace
}  // namespace reclaimsim::om
