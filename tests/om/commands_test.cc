// The subject through the command line: determinism, focuses, and awkward names.
#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/om/scratch_directory.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

class OmCommand : public testing::Test {
 protected:
  static nlohmann::json report_of(Lines words) {
    words.insert(words.end(), {"--json", "report.json"});
    const auto verdict = run_command(om_alone(), words);
    EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
    return nlohmann::json::parse(std::ifstream("report.json"));
  }

  static std::string digest_of(const Lines& words) { return report_of(words).at("digest"); }

 private:
  ScratchDirectory scratch_;
};
using OmDeterminism = OmCommand;
using OmFocus = OmCommand;

TEST_F(OmDeterminism, OneSeedGivesOneDigestTwice) {
  const std::string digest = digest_of({"run", "--seed", "1", "--events", "100"});
  EXPECT_EQ(digest_of({"run", "--seed", "1", "--events", "100"}), digest);
  EXPECT_NE(digest_of({"run", "--seed", "2", "--events", "100"}), digest);
}

TEST_F(OmDeterminism, ARangeGivesOneDigestWithOneJobAndWithTwo) {
  EXPECT_EQ(digest_of({"run", "--seeds", "1..8", "--events", "100", "--jobs", "1"}),
            digest_of({"run", "--seeds", "1..8", "--events", "100", "--jobs", "2"}));
}

TEST_F(OmDeterminism, ReplayingASeedsTraceGivesItsDigest) {
  for (const std::uint64_t seed : {3, 4, 5}) {
    Prng choices(seed);
    std::ofstream("seed.trace") << print_trace(
        generate(om_alone().front(), choices, {.events = 100}).trace);
    EXPECT_EQ(digest_of({"replay", "seed.trace"}),
              digest_of({"run", "--seed", std::to_string(seed), "--events", "100"}))
        << seed;
  }
}

TEST_F(OmFocus, FilterPurgeLeavesNoCellOfItsTableEmpty) {
  const nlohmann::json table =
      report_of({"run", "--focus", "filter-purge", "--seeds", "1..150", "--store", "memory"})
          .at("table");
  EXPECT_EQ(table.size(), kWindows.size() + 1);
  for (const auto& [window, hits] : table.items()) {
    for (const char* intruder :
         {"snapshot", "delete-snapshot", "purge-snapshot", "overwrite", "delete", "rename", "flush",
          "crash", "hsync", "mpu-complete", "delete-dir"}) {
      EXPECT_GT(hits.at(intruder).get<int>(), 0) << intruder << " in " << window;
    }
  }
}

TEST_F(OmFocus, BenchmarkHasItsSharesInEveryThousandEvents) {
  for (const char* seed : {"1", "2", "3"}) {
    SCOPED_TRACE(seed);
    const nlohmann::json report = report_of(
        {"run", "--focus", "benchmark", "--seed", seed, "--events", "1000", "--store", "memory"});
    const auto count = [&](const char* word) { return report.at("counts").at(word).get<int>(); };
    EXPECT_EQ(report.at("events").get<int>(), 1000);
    EXPECT_GE(count("put") + count("delete") + count("rename") + count("tag"), 400);
    EXPECT_GE(count("snapshot"), 10);
    EXPECT_GE(count("flush-memtables"), 10);
    EXPECT_GE(count("crash"), 5);
  }
}

TEST(OmNames, AwkwardOnesWorkAsKeys) {
  const Lines keys = {"$(x)", "<b>&\"x\"", "a b", "é/日本"};
  for (const std::string layout : {"obs", "fso"}) {
    SCOPED_TRACE(layout);
    TestRig test("set store=rocksdb");
    const auto on_each_key = [&](const std::string& word) {
      for (const std::string& key : keys) {
        EXPECT_EQ(test.run(print_event({word, {"b/" + key}})), "ok") << key;
      }
    };
    test.run("bucket b layout=" + layout);
    on_each_key("put");
    test.run("snapshot b s");
    on_each_key("delete");
    test.run("crash power-loss; settle; expect blocks 4");
    Lines listed;
    for (const Object& object : test.own.server->list("b", "s", {}).items) {
      if (!object.blocks.empty()) listed.push_back(object.path);
    }
    EXPECT_EQ(listed, keys);
    test.run("delete-snapshot b s; settle; expect blocks 0");
  }
}

}  // namespace
}  // namespace reclaimsim::om::impl
