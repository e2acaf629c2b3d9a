#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <fstream>
#include <functional>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "reclaimsim/run.h"

namespace threads_test {

using namespace std::chrono_literals;
using reclaimsim::Subject;
using reclaimsim::Verdict;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using Json = nlohmann::json;

// Inside a world, which may be in another process than the test.
inline void insist(bool holds, const char* what) {
  if (!holds) throw std::runtime_error(what);
}

// A subject whose one event, `go`, calls `body`.
inline Subject subject_that_runs(const std::function<void()>& body, bool threads = true) {
  struct World : reclaimsim::World {
    explicit World(std::function<void()> given) : body(std::move(given)) {}
    std::string apply(const reclaimsim::Event& /*event*/) override {
      body();
      return "ok";
    }
    void settle() override {}
    [[nodiscard]] std::vector<reclaimsim::Event> enabled() const override { return {{"go"}}; }
    std::function<void()> body;
  };
  return {.name = "script",
          .events = {{"go"}},
          .events_per_seed = 3,
          .open = [body](const auto&, auto&) { return std::make_unique<World>(body); },
          .threads = threads};
}

class Threads : public testing::Test {
 protected:
  void SetUp() override { std::filesystem::create_directories(folder_); }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  // Leaves the report in `report_`.
  Verdict command(const Subject& subject, std::vector<std::string> words) {
    words.insert(words.end(), {"--json", folder_ / "report.json"});
    if (words[0] != "replay") words.insert(words.end(), {"--out", folder_, "--jobs", "1"});
    Verdict verdict = reclaimsim::run_command({&subject, 1}, words);
    report_ = Json::parse(std::ifstream(folder_ / "report.json"), nullptr, false);
    return verdict;
  }

  Verdict replay(const Subject& subject, const std::string& trace,
                 std::vector<std::string> options = {}) {
    std::ofstream(folder_ / "given.trace") << trace;
    options.insert(options.begin(), {"replay", folder_ / "given.trace"});
    return command(subject, options);
  }

  // Under many schedules, each of which must repeat itself.
  void expect_to_hold(const std::function<void()>& body, const std::string& seeds = "1..40") {
    const Verdict verdict =
        command(subject_that_runs(body), {"run", "--seeds", seeds, "--rerun-every", "4"});
    EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
    EXPECT_THAT(verdict.output, Not(HasSubstr("NOT CHECKED")));
  }

  std::filesystem::path folder_ =
      std::filesystem::temp_directory_path() / ("reclaimsim-threads-" + std::to_string(getpid()));
  Json report_;
};

}  // namespace threads_test
