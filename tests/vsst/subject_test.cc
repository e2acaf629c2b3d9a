// The subject: that it passes, that each property can fail, and that crashes lose nothing.
#include "properties/vsst/subject.h"

#include <gtest/gtest.h>
#include <rocksdb/env.h>

#include <filesystem>

#include "reclaimsim/disk.h"
#include "reclaimsim/run.h"
#include "tests/vsst/tampered_run.h"

namespace reclaimsim::vsst {
namespace {

TEST(VsstSubject, SeedsPassAndRepeat) {
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Prng choices(seed);
    const Outcome outcome = generate(tree(), choices);
    ASSERT_FALSE(outcome.failure) << "seed " << seed << ": " << outcome.failure->message;
    EXPECT_EQ(replay(tree(), parsed(print_trace(outcome.trace))).digest, outcome.digest);
  }
}

TEST(VsstSubject, SeedsReachEveryProbe) {
  const Verdict verdict =
      run_command({&tree(), 1}, {"run", "--seeds", "1..500", "--require-probes"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST(VsstSubject, ScenariosPassWithoutTheirBugs) {
  const Verdict verdict = run_command(
      {&tree(), 1}, {"replay", RECLAIMSIM_SOURCE_DIR "/scenarios/vsst", "--bug", "none"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST(VsstSubject, NarratingAndViewingLeaveNoMark) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    Prng choices(seed);
    const Outcome outcome = generate(tree(), choices);
    Execution watched(tree(), outcome.trace, true);
    for (const Event& event : outcome.trace.events) {
      watched.apply(event);
      EXPECT_EQ(watched.world().view().implementation.size(), 3U);
    }
    EXPECT_EQ(watched.outcome().digest, outcome.digest);
  }
}

TEST(VsstSubject, EachPlantedBugBreaksThePropertyThatItsScenarioPins) {
  for (const PlantedBug& bug : tree().bugs) {
    const std::string text = bug_scenario(bug.name);
    const std::string property = failed_property(replay(tree(), parsed(text)).failure);
    EXPECT_NE(text.find("\n# breaks: " + property + "\n"), std::string::npos) << bug.name;
  }
}

TEST(VsstSubject, SeedsFindEachPlantedBug) {
  for (const PlantedBug& bug : tree().bugs) {
    bool found = false;
    for (std::uint64_t seed = 1; seed <= 2000 && !found; ++seed) {
      Prng choices(seed);
      found = generate(tree(), choices, {.bug = bug.name}).failure.has_value();
    }
    EXPECT_TRUE(found) << bug.name;
  }
}

TEST(VsstSubject, RefusesWhatOnlyAnAdapterHas) {
  EXPECT_THROW(parsed("set blob-bytes=1"), InputError);
  EXPECT_THROW(parsed("crash power-loss tear=1 reorder=sectors sector=7"), InputError);
}

TEST(VsstSubject, ALargeStoreIsAuditedAroundEachChange) {
  std::string keys;
  for (int key = 100; key < 300; ++key) keys += " k" + std::to_string(key);
  TamperedRun run("bug iterator-escapes-bounds\ningest" + keys);
  EXPECT_EQ(run.apply("excise k200 k201"), "read-matches-model");
}

TEST(VsstSubject, RecoversSeesHalfABatchAndADamagedCheckpoint) {
  TamperedRun whole("put a batch=b\nput c batch=b\ncommit b sync=no");
  TamperedRun half("put a");
  std::string log;
  ASSERT_TRUE(rocksdb::ReadFileToString(half.disk().env(), "/store/000001.log", &log).ok());
  whole.overwrite("000001.log", log);
  EXPECT_EQ(whole.apply("crash power-loss"), "recovers");

  TamperedRun copied("put a\ncheckpoint c");
  ASSERT_TRUE(
      rocksdb::WriteStringToFile(copied.disk().env(), "", "/checkpoint-1/MANIFEST", true).ok());
  EXPECT_EQ(copied.apply("crash power-loss"), "recovers");
}

TEST(VsstSubject, ALostFileHasAStoryAndIsMarkedInTheView) {
  TamperedRun run("bug orphan-scan-ignores-backing\ningest a c\ningest b\nreopen");
  const std::vector<std::string>& story = run.execution().failure().value().story;
  EXPECT_EQ(story.front(), "Event 1 (`ingest a c`) adds table 2 [a, c] in level 2, on 000002.sst.");
  EXPECT_EQ(story.back(),
            "Yet the latest version still has virtual table 5 [c] in level 2, which reads from "
            "that file.");
  const View::Item first = run.execution().world().view().items.at(0);
  EXPECT_EQ(first.label, "000002.sst");
  EXPECT_TRUE(first.damaged);
}

TEST(VsstSubject, NoReferencedReclaimSeesAFileThatOnlyAnIteratorUses) {
  TamperedRun run("ingest a\niterator i\nexcise a b");
  ASSERT_TRUE(run.disk().env()->DeleteFile("/store/000002.sst").ok());
  EXPECT_EQ(run.apply("put k"), "no-referenced-reclaim");
}

TEST(VsstSubject, NoLeakSeesAStrayFile) {
  TamperedRun run("ingest a");
  run.overwrite("000099.sst", "stray");
  EXPECT_EQ(run.apply("settle"), "no-leak");
}

TEST(VsstSubject, NoLeakSeesASecondLog) {
  TamperedRun run("put a\nflush");
  run.overwrite("000099.log", "");
  EXPECT_EQ(run.apply("settle"), "no-leak");
}

TEST(VsstSubject, SettlesSeesADeeperLevelThatIsDue) {
  TamperedRun run(
      "bug virtual-tables-not-scored\nset level1-bytes=1\nset min-live-percent=0\nput a\nput b\n"
      "flush\ncompact level=0\nexcise a b");
  ASSERT_EQ(run.apply("settle"), "settles");
  EXPECT_TRUE(run.execution().failure()->message.starts_with("compaction is idle, but level 1"));
}

TEST(VsstSubject, RecoversSeesALostWriteAndAStoreThatWillNotOpen) {
  TamperedRun emptied_log("put k");
  emptied_log.overwrite("000001.log", "");
  EXPECT_EQ(emptied_log.apply("crash"), "recovers");
  TamperedRun emptied_manifest("put k");
  emptied_manifest.overwrite("MANIFEST", "");
  EXPECT_EQ(emptied_manifest.apply("crash"), "recovers");
}

TEST(VsstSubject, SettlesSeesWorkPastItsBound) {
  const std::string events = "put a\nflush\nput a\nflush\nsettle";
  EXPECT_EQ(failed_property(replay(tree(), parsed("set settle-steps=3\n" + events)).failure),
            "settles");
  EXPECT_EQ(failed_property(replay(tree(), parsed(events)).failure), "none");
}

TEST(VsstSubject, ExpectSeesAWrongCount) {
  EXPECT_EQ(TamperedRun("ingest a c\ningest b").apply("expect virtual 1"), "expect");
}

TEST(VsstSubject, TheFaultsScopeReachesPastItsLongestRequest) {
  const Scope& scope = tree().scopes.at(2);
  Execution execution(tree(), {"vsst", scope.settings});
  for (const Event& event : scope.prelude) execution.apply(event);
  const Event latest_fault = execution.world().enabled().back();
  execution.apply(latest_fault);
  execution.apply({"reopen"});
  EXPECT_TRUE(execution.world().disk()->armed()) << print_event(latest_fault);
}

Verdict explore_scope(const std::string& scope, const std::string& bug = "none") {
  const std::string out = testing::TempDir() + "vsst-explore-" + scope + "-" + bug;
  Verdict verdict = run_command(
      {&tree(), 1}, {"explore", "--scope", scope, "--bug", bug, "--jobs", "1", "--out", out});
  std::filesystem::remove_all(out);
  return verdict;
}

TEST(VsstSubject, ExploreCompletes) {
  const Verdict verdict = explore_scope("faults");
  EXPECT_NE(verdict.output.find("ok, complete"), std::string::npos) << verdict.output;
}

TEST(VsstSubject, EachPlantedBugIsWithinAScope) {
  for (const PlantedBug& bug : tree().bugs) {
    const char* const scope = bug.name == "virtual-tables-not-scored" ? "level0" : "excise";
    const Verdict verdict = explore_scope(scope, bug.name);
    EXPECT_EQ(verdict.exit_status, 1) << bug.name << '\n' << verdict.output;
  }
}

TEST(VsstSubject, SurvivesEveryFaultAtEveryFileOperation) {
  const std::string before = "set manifest-edits=3\nset table-bytes=1\ningest a b e f\nput b\n";
  const std::string work =
      "ingest c excise-from=b excise-to=d\nput e sync=no\ncheckpoint c\ncompact\nstep "
      "cleanup\nstep cleanup\nreopen";
  for (const char* fault : {"kill", "power-loss", "power-loss tear=7", "io-error", "disk-full",
                            "power-loss tear=7 reorder=all sector=16", "io-error times=1"}) {
    int after = 0;
    for (bool struck = true; struck; ++after) {
      const std::string arm = std::string("fault ") + fault + " after=" + std::to_string(after);
      TamperedRun run(before + arm);
      run.apply(work);
      struck = !run.disk().armed();
      ASSERT_EQ(run.apply("crash power-loss\nsettle"), "none") << arm;
    }
    EXPECT_GT(after, 40) << fault;
  }
}

}  // namespace
}  // namespace reclaimsim::vsst
