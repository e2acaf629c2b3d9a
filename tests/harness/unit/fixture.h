#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "reclaimsim/run.h"
#include "tests/harness/toy/mishaps.h"
#include "tests/harness/toy/toy.h"

namespace reclaimsim {

using Json = nlohmann::json;
using Words = std::vector<std::string>;
using ::testing::HasSubstr;
using ::testing::Not;

inline const std::vector<Subject>& toys() {
  static const std::vector<Subject> subjects = {toy::subject(), toy::bare_subject(),
                                                toy::mishaps_subject()};
  return subjects;
}

inline Trace parsed(std::string_view text) { return parse_trace(text, "t.trace", toys()); }

// Runs commands in an empty directory of its own.
class CommandTest : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(mkdtemp(scratch_.data()), nullptr);
    std::filesystem::current_path(scratch_);
  }

  void TearDown() override {
    std::filesystem::current_path(previous_);
    std::filesystem::remove_all(scratch_);
  }

  static void write(const std::string& path, const std::string& text) {
    std::ofstream(path) << text;
  }

  static std::string read(const std::string& path) {
    return (std::ostringstream() << std::ifstream(path).rdbuf()).str();
  }

  static std::string output_of(const Words& words, int exit_status) {
    const Verdict verdict = run_command(toys(), words);
    EXPECT_EQ(verdict.exit_status, exit_status) << verdict.output;
    return verdict.output;
  }

  static Json report_of(Words words, int exit_status, const std::string& path = "report.json") {
    words.insert(words.end(), {"--json", path});
    output_of(words, exit_status);
    return Json::parse(read(path));
  }

 private:
  std::filesystem::path previous_ = std::filesystem::current_path();
  std::string scratch_ = std::filesystem::temp_directory_path() / "reclaimsim-test-XXXXXX";
};

}  // namespace reclaimsim
