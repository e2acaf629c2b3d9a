// `explore` on om, in worlds small enough for a test.
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "properties/om/search/scopes.h"
#include "tests/om/scratch_directory.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

class OmExplore : public testing::Test {
 protected:
  static nlohmann::json explored(const Lines& settings, const Lines& more = {}) {
    Lines words = {"explore", "--jobs", "1", "--confirm", "3", "--json", "report.json"};
    for (const std::string& setting : settings) words.insert(words.end(), {"--set", setting});
    words.insert(words.end(), more.begin(), more.end());
    const auto verdict = run_command(om_alone(), words);
    EXPECT_LE(verdict.exit_status, 1) << verdict.output;
    return nlohmann::json::parse(std::ifstream("report.json"));
  }

  // Settling begins with a flush, whether the trace spells that out or not.
  static std::uint64_t events_before_settling(const nlohmann::json& failure) {
    std::ifstream file(failure.at("full_trace").get<std::string>());
    std::vector<Event> events =
        parse_trace((std::ostringstream() << file.rdbuf()).str(), "full", om_alone()).events;
    for (const char* word : {"settle", "flush"}) {
      if (events.back().word != word) break;
      events.pop_back();
    }
    return events.size();
  }

  static Lines unreduced(Lines settings) {
    settings.insert(settings.end(),
                    {"symmetry=off", "index-stride=1", "shortcuts=off", "partial-order=off"});
    return settings;
  }

 private:
  ScratchDirectory scratch_;
};

TEST_F(OmExplore, ASmallWorldHoldsWithAndWithoutTheReductions) {
  const Lines settings = {"writes=1", "snapshots=1"};
  const auto reduced = explored(settings);
  const auto whole = explored(unreduced(settings));
  for (const auto& report : {reduced, whole}) {
    EXPECT_EQ(report.at("ok"), true);
    EXPECT_EQ(report.at("complete"), true);
    EXPECT_GT(report.at("confirmed"), 0);
  }
  EXPECT_LT(reduced.at("states"), whole.at("states"));
  for (const auto& [probe, hits] : whole.at("probes").items()) {
    EXPECT_EQ(hits > 0, reduced.at("probes").at(probe) > 0) << probe;
  }
}

TEST_F(OmExplore, TheReductionsKeepEachBugsVerdictAndShortestTrace) {
  const std::vector<std::pair<std::string, Lines>> cases = {
      {"stale-snapshot-array", {"writes=2", "snapshots=1", "crashes=0"}},
      {"purge-skips-chain-check", {"keys=1", "writes=2", "snapshots=1", "crashes=0"}},
      {"interval-ends-one-early", {"writes=2", "snapshots=1", "crashes=0"}},
      {"listing-misses-cache", {"writes=1", "snapshots=0", "crashes=0"}},
      {"rename-restamps-min", {"writes=3", "snapshots=1", "crashes=0"}}};
  for (const auto& [bug, settings] : cases) {
    const auto reduced = explored(settings, {"--bug", bug}).at("failures").at(0);
    const auto whole = explored(unreduced(settings), {"--bug", bug}).at("failures").at(0);
    EXPECT_EQ(reduced.at("property"), whole.at("property")) << bug;
    EXPECT_EQ(events_before_settling(reduced), events_before_settling(whole)) << bug;
    EXPECT_THAT(reduced.at("trace_text").get<std::string>(),
                testing::Not(HasSubstr("store=memory")));
  }
}

TEST_F(OmExplore, TheStrideAloneWouldHideAnIntervalThatIsOffByOne) {
  const Lines bug = {"--bug", "interval-ends-one-early"};
  const Lines settings = {"keys=1", "writes=2", "snapshots=1", "crashes=0", "adjacent=off"};
  EXPECT_EQ(explored(settings, bug).at("complete"), true);
  EXPECT_EQ(explored({}, bug).at("failures").at(0).at("property"), "no-referenced-reclaim");
}

TEST_F(OmExplore, TheShortcutsLoseNoState) {
  const auto with = explored({"writes=2", "keys=1", "snapshots=0"});
  const auto without = explored({"writes=2", "keys=1", "snapshots=0", "shortcuts=off"});
  EXPECT_EQ(with.at("digest"), without.at("digest"));
  EXPECT_LT(with.at("transitions"), without.at("transitions"));
}

TEST_F(OmExplore, ThePartialOrderReductionLosesNoState) {
  const auto with = explored({"writes=0"}, {"--scope", "snapshot-delete"});
  const auto without = explored({"writes=0", "partial-order=off"}, {"--scope", "snapshot-delete"});
  EXPECT_EQ(with.at("complete"), true);
  EXPECT_EQ(with.at("digest"), without.at("digest"));
  EXPECT_LT(with.at("transitions"), without.at("transitions"));
}

// The digest is of the states that were found, up to the failure if there is one.
TEST_F(OmExplore, ThePartialOrderReductionsKeepEveryVerdict) {
  std::set<std::string> broken;
  for (const BugInfo& planted : planted_bugs()) {
    const Lines scope = {"--scope", "snapshot-delete", "--depth",
                         "6",       "--bug",           std::string(planted.name)};
    const auto with = explored({"writes=4"}, scope);
    const auto without = explored({"writes=4", "partial-order=off"}, scope);
    ASSERT_EQ(with.at("ok"), without.at("ok")) << planted.name;
    if (with.at("ok")) {
      EXPECT_EQ(with.at("digest"), without.at("digest")) << planted.name;
      continue;
    }
    const auto &reduced = with.at("failures").at(0), &whole = without.at("failures").at(0);
    EXPECT_EQ(reduced.at("property"), whole.at("property")) << planted.name;
    broken.insert(reduced.at("property"));
  }
  EXPECT_GT(broken.size(), 2);
}

TEST(OmScope, OffersAStepBecauseItDoesSomethingAndNotOnAHint) {
  TestRig test;
  const Event step{"step", {"open-key-gc"}};
  test.run("bucket b; open b/k w");
  EXPECT_THAT(events_in_scope(test.rig), testing::Not(testing::Contains(step)));
  test.run("tick 720");
  EXPECT_THAT(events_in_scope(test.rig), testing::Contains(step));
}

TEST(OmScope, AStaleRowInTheTableCacheMakesAnotherState) {
  TestRig test;
  const auto fingerprint = [&] {
    Hasher hasher;
    test.own.fingerprint(hasher);
    return hasher.finish();
  };
  test.run("bucket b; flush");
  const Hash before = fingerprint();
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-const-cast): no request of ours leaves one
  const_cast<Node&>(test.node()).cache[{kKeyTable, named_row("b", "k")}] = {};
  EXPECT_NE(fingerprint(), before);
}

TEST_F(OmExplore, EveryScopeSaysWhenItWasCutShort) {
  for (const Scope& scope : om_alone().front().scopes) {
    const auto report = explored({}, {"--scope", scope.name, "--depth", "1"});
    EXPECT_EQ(report.at("ok"), true) << scope.name;
    EXPECT_EQ(report.at("complete"), false) << scope.name;
    EXPECT_GT(report.at("states"), 2) << scope.name;
  }
}

}  // namespace
}  // namespace reclaimsim::om::impl
