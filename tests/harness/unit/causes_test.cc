#include "sim/search/cause.h"
#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

// A dent and a scratch break one property, with one message.
class Causes : public CommandTest {
 protected:
  static Words search(const std::string& mode, const Words& more = {}) {
    Words words = {"run",   "--subject",    "mishaps", "--focus", "two-ways",
                   "--set", "mode=" + mode, "--seeds", "1..12",   "--keep-going"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }
};

TEST_F(Causes, TwoBugsOfOnePropertyAreEachShrunkAndCounted) {
  const Json failures = report_of(search("risky", {"--junit", "report.xml"}), 1)["failures"];
  ASSERT_EQ(failures.size(), 2);
  std::set<int> seeds;
  for (const Json& failure : failures) {
    EXPECT_EQ(failure["kind"], "intact");
    EXPECT_EQ(failure["compared"], failure["count"]);
    EXPECT_EQ(failure["seeds"].size(), failure["count"]);
    output_of({"replay", failure["trace"]}, 1);
    for (const int seed : failure["seeds"]) seeds.insert(seed);
  }
  EXPECT_EQ(seeds.size(), 12);
  EXPECT_THAT(failures.dump(), testing::AllOf(HasSubstr("\\ndent\\n"), HasSubstr("\\nscratch\\n")));
  EXPECT_THAT(read("report.xml"), HasSubstr("name=\"intact (cause 2)\""));
}

TEST_F(Causes, OneBugStaysOne) { EXPECT_EQ(report_of(search("plain"), 1)["failures"].size(), 1); }

TEST_F(Causes, SaysHowManySeedsWereNotShrunk) {
  EXPECT_THAT(output_of(search("risky", {"--shrink-time", "0"}), 1),
              HasSubstr("(12 seeds fail this way); 11 of them were not shrunk"));
}

TEST_F(Causes, ShardsAgreeWithOneRun) {
  report_of(search("risky", {"--shard", "0/2"}), 1, "0.json");
  report_of(search("risky", {"--shard", "1/2"}), 1, "1.json");
  const Json merged = report_of({"merge", "0.json", "1.json"}, 1)["failures"];
  const Json whole = report_of(search("risky"), 1)["failures"];
  ASSERT_EQ(merged.size(), whole.size());
  for (std::size_t index = 0; index < whole.size(); ++index) {
    for (const char* field : {"seed", "cause", "count", "seeds"})
      EXPECT_EQ(merged[index][field], whole[index][field]) << field;
  }
}

TEST(Wording, LeavesOutNumbersPathsValuesAndNames) {
  const Trace trace{.subject = "toy", .events = {{"put", {"apple"}}}};
  EXPECT_EQ(wording_of({"reads", "Get loses apple, in /db/7.sst: it has \"v1\" x=y"}, trace),
            "Get loses has");
}

}  // namespace
}  // namespace reclaimsim
