// The commands of a program that has the subject `rocksdb`, in an empty directory.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "properties/rocksdb/subject.h"
#include "reclaimsim/run.h"
#include "tests/rocksdb/files.h"

namespace reclaimsim::rocksdb_subject {

class RocksCommands : public testing::Test {
 protected:
  using Arguments = std::vector<std::string>;

  void SetUp() override {
    ASSERT_NE(mkdtemp(scratch_.data()), nullptr);
    std::filesystem::current_path(scratch_);
  }
  void TearDown() override {
    std::filesystem::current_path(previous_);
    std::filesystem::remove_all(scratch_);
  }

  static void save(const std::string& path, const std::string& text) {
    std::ofstream(path) << text;
  }

  // Saves the file OPTIONS.
  static void save_options(const std::string& database, const std::string& rest = "") {
    save("OPTIONS", "[DBOptions]\n" + database + "\n[CFOptions \"default\"]\n" + rest);
  }

  static std::string finding(const std::string& name) {
    return kRoot / "findings/rocksdb" / (name + ".trace");
  }

  std::string output_of(const Arguments& arguments, int exit_status) const {
    const Verdict verdict = run_command({&real_, 1}, arguments);
    EXPECT_EQ(verdict.exit_status, exit_status) << verdict.output;
    return verdict.output;
  }

  nlohmann::json json_of(Arguments arguments, int exit_status) const {
    arguments.insert(arguments.end(), {"--json", "report.json"});
    output_of(arguments, exit_status);
    return nlohmann::json::parse(text_of("report.json"));
  }

  const Subject real_ = subject();

 private:
  std::filesystem::path previous_ = std::filesystem::current_path();
  std::string scratch_ = std::filesystem::temp_directory_path() / "reclaimsim-test-XXXXXX";
};

}  // namespace reclaimsim::rocksdb_subject
