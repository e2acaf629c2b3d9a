// A copy of the released databases, in a temporary directory. databases/write.cc says what they
// hold.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <string>

namespace reclaimsim {

class ReleasedDatabases : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(mkdtemp(root_.data()), nullptr);
    // Through the environment, so that no path needs quoting.
    setenv("ARCHIVE", RECLAIMSIM_SOURCE_DIR "/tests/released/databases/databases.tar.gz", 1);
    setenv("DESTINATION", root_.c_str(), 1);
    ASSERT_EQ(std::system(R"(tar -xzf "$ARCHIVE" --no-same-owner -C "$DESTINATION")"), 0);
  }
  void TearDown() override { std::filesystem::remove_all(root_); }

  [[nodiscard]] std::string path_of(const std::string& database) const {
    return root_ + "/" + database;
  }

 private:
  std::string root_ = testing::TempDir() + "reclaimsim-released-XXXXXX";
};

}  // namespace reclaimsim
