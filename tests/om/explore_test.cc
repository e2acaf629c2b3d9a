// `explore` on om, in worlds small enough for a test.
#include <fstream>
#include <nlohmann/json.hpp>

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

  static Lines unreduced(Lines settings) {
    settings.insert(settings.end(), {"symmetry=off", "index-stride=1"});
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
      {"rename-restamps-min", {"writes=3", "snapshots=1", "crashes=0"}}};
  for (const auto& [bug, settings] : cases) {
    const auto reduced = explored(settings, {"--bug", bug}).at("failures").at(0);
    const auto whole = explored(unreduced(settings), {"--bug", bug}).at("failures").at(0);
    EXPECT_EQ(reduced.at("property"), whole.at("property")) << bug;
    EXPECT_EQ(reduced.at("full_events"), whole.at("full_events")) << bug;
    EXPECT_THAT(reduced.at("trace_text").get<std::string>(),
                testing::Not(HasSubstr("store=memory")));
  }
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
