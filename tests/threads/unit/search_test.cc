// Finding, shrinking, telling and exploring, on programs with a planted race.
#include "tests/threads/programs/subjects.h"
#include "tests/threads/unit/fixture.h"

namespace threads_test {
namespace {

struct Race {
  Subject (*subject)();
  const char* property;
  std::vector<const char*> sides;  // that the explanation must name
};

class Races : public Threads, public testing::WithParamInterface<Race> {};

TEST_P(Races, IsFoundShrunkAndExplained) {
  const Subject subject = GetParam().subject();
  const Verdict verdict = command(subject, {"run", "--bug", "planted", "--seeds", "1..2000"});
  ASSERT_EQ(verdict.exit_status, 1) << verdict.output;
  const Json failure = report_["failures"][0];
  EXPECT_EQ(failure["property"], GetParam().property);
  EXPECT_LE(failure["events"], 8);
  for (const char* side : GetParam().sides) EXPECT_THAT(failure["story"].dump(), HasSubstr(side));

  const std::string saved = failure["trace"];
  EXPECT_EQ(command(subject, {"replay", saved}).exit_status, 1);
  EXPECT_EQ(command(subject, {"replay", saved, "--bug", "none"}).exit_status, 0);
}

TEST_P(Races, WithoutItEverySeedPassesAndRepeats) {
  const Verdict verdict =
      command(GetParam().subject(), {"run", "--seeds", "1..60", "--rerun-every", "3"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
  EXPECT_GT(report_["counts"]["pause-thread"], 0);
  EXPECT_EQ(report_["unchecked"], Json::array());
}

TEST_P(Races, ExploreFindsItWithOnePreemptionAndNoFewer) {
  const Subject subject = GetParam().subject();
  const Verdict found = command(subject, {"explore", "--bug", "planted"});
  EXPECT_EQ(found.exit_status, 1) << found.output;
  EXPECT_EQ(report_["preemptions"], 1);
  const Verdict missed = command(subject, {"explore", "--bug", "planted", "--preemptions", "0"});
  EXPECT_THAT(missed.output, HasSubstr("with at most 0 preemptions and 2 timers breaks"));
}

TEST_P(Races, WithoutItExploreCompletes) {
  const Verdict verdict = command(GetParam().subject(), {"explore", "--preemptions", "1"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
  EXPECT_EQ(report_["complete"], true);
}

INSTANTIATE_TEST_SUITE_P(
    Planted, Races,
    testing::Values(Race{threaded::mailbox_subject, "no-hang", {"deliver", "post"}},
                    Race{threaded::accounts_subject, "no-hang", {"audit", "transfer"}},
                    Race{threaded::journal_subject, "durable", {"sync_until", "append"}},
                    Race{threaded::tally_subject, "counts", {"main", "t1", "add"}}),
    [](const auto& each) { return each.param.subject().name; });

TEST_F(Threads, ExploreGivesTheSameWithAnyNumberOfJobs) {
  const Subject subject = threaded::journal_subject();
  const auto digest_with = [&](const char* jobs) {
    const std::string path = folder_ / "explored.json";
    reclaimsim::run_command({&subject, 1},
                            {"explore", "--preemptions", "1", "--jobs", jobs, "--json", path});
    return Json::parse(std::ifstream(path))["digest"];
  };
  EXPECT_EQ(digest_with("1"), digest_with("3"));
}

TEST_F(Threads, ThePictureHasALaneForEachThreadAndTheFileOperations) {
  const std::string page = folder_ / "picture.html";
  replay(threaded::journal_subject(), "pause-thread t1 at=sync\nappend\nresume-thread t1",
         {"--html", page});
  std::stringstream html;
  html << std::ifstream(page).rdbuf();
  EXPECT_THAT(html.str(),
              ContainsRegex(R"("thread":"t1","did":"[^"]*was paused before a sync in)"));
  EXPECT_THAT(html.str(),
              HasSubstr(R"(["3","sync /journal/log"],["2","write /journal/log, 1 bytes"])"));
}

TEST_F(Threads, AWorldInThisProcessRepeatsItself) {
  const Subject subject = threaded::journal_subject();
  reclaimsim::Prng choices(5);
  const reclaimsim::Outcome generated = reclaimsim::generate(subject, choices);
  EXPECT_EQ(reclaimsim::replay(subject, generated.trace).digest, generated.digest);
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    reclaimsim::Prng other(seed);
    EXPECT_FALSE(reclaimsim::generate(threaded::tally_subject(), other).failure);
  }
}

}  // namespace
}  // namespace threads_test
