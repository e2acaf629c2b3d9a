// The subject in the harness: seeds, stories, pictures, and what `explore` relies on.
#include "properties/log/subject.h"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "reclaimsim/run.h"

namespace reclaimsim::log {
namespace {

const std::vector<Subject>& just_log() {
  static const std::vector<Subject> kSubjects{subject()};
  return kSubjects;
}

std::string scenario_text(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(RECLAIMSIM_SOURCE_DIR "/scenarios/log/" + name + ".trace").rdbuf();
  return text.str();
}

Trace load_scenario(const std::string& name) {
  return parse_trace(scenario_text(name), name, just_log());
}

Hash fingerprint_of(const World& world) {
  Hasher hasher;
  EXPECT_TRUE(world.fingerprint(hasher));
  return hasher.finish();
}

struct FailingRecorder final : Recorder {
  void fail(Failure failure) override { ADD_FAILURE() << failure.message; }
  [[nodiscard]] bool failed() const override { return false; }
  void probe(std::string_view) override {}
  void tally(std::string_view, std::string_view) override {}
  [[nodiscard]] bool narrating() const override { return false; }
  void note(std::string) override {}
};

TEST(LogSubject, SeedsPassAndReachEveryProbe) {
  // The rarest is reached some 5 times in 1,000 seeds.
  const Verdict verdict =
      run_command(just_log(), {"run", "--seeds", "1..1500", "--require-probes"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST(LogSubject, ScenariosPassWithoutTheirBugs) {
  const Verdict verdict =
      run_command(just_log(), {"replay", RECLAIMSIM_SOURCE_DIR "/scenarios/log", "--bug", "none"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

Verdict explore_scope(const std::string& scope, const std::string& bug = "none",
                      const std::vector<std::string>& more = {}) {
  const std::string out = testing::TempDir() + "log-explore-" + scope + "-" + bug;
  std::vector<std::string> words{"explore", "--scope", scope,   "--bug", bug,
                                 "--jobs",  "1",       "--out", out};
  words.insert(words.end(), more.begin(), more.end());
  Verdict verdict = run_command(just_log(), words);
  std::filesystem::remove_all(out);
  return verdict;
}

TEST(LogSubject, ExploreCompletes) {
  for (const char* scope : {"plain", "outage"}) {
    const Verdict verdict = explore_scope(scope);
    EXPECT_NE(verdict.output.find("ok, complete"), std::string::npos) << verdict.output;
  }
}

TEST(LogSubject, EachBugIsWithinAScope) {
  const std::map<std::string, std::string> scopes{
      {"tombstone-dropped-early", "plain"},
      {"conjoined-tombstone-not-split", "conjoined"},
      {"two-field-tombstone", "four-field"},
      {"stale-bit-vector-accepted", "outage"},
      {"bit-index-from-memory-offset", "bit-vector"},
      {"moved-object-marked-once", "bit-vector"},
      {"stale-head-accepted", "two-outages"},
      {"tombstone-log-forgets-older-versions", "tombstone-log"},
      {"head-copy-lacks-versions", "outside-log"},
      {"repair-skips-the-head", "outage"}};
  for (const PlantedBug& bug : just_log()[0].bugs) {
    const Verdict verdict =
        bug.name == "stale-tombstone-segment-accepted"
            ? explore_scope("tombstone-log", bug.name,
                            {"--set", "explore-writes=4", "--set", "explore-outages=1"})
            : explore_scope(scopes.at(bug.name), bug.name);
    EXPECT_EQ(verdict.exit_status, 1) << bug.name << '\n' << verdict.output;
  }
}

TEST(LogSubject, EachBugsScenarioBreaksThePropertyThatItPins) {
  for (const PlantedBug& bug : just_log()[0].bugs) {
    const Outcome outcome = replay(just_log()[0], load_scenario("bugs/" + bug.name));
    ASSERT_TRUE(outcome.failure) << bug.name;
    const std::string pin = "\n# breaks: " + outcome.failure->property + "\n";
    EXPECT_NE(scenario_text("bugs/" + bug.name).find(pin), std::string::npos) << bug.name << pin;
  }
}

TEST(LogSubject, ScenariosReachWhatTheyClaim) {
  for (const auto& [name, probe] : std::map<std::string, std::string>{
           {"compacted-replica-keeps-its-bits", "compacted-segment-replicated"},
           {"conjoined-entry-splits", "conjoined-split-to-tombstone"},
           {"crash-in-cleaning-and-in-recovery", "crash-in-recovery"},
           {"marked-log-is-not-pure", "older-version-superseded"},
           {"recovery-waits-for-the-head", "recovery-waits"},
           {"tombstone-log-batches-marks", "delete-during-tombstone-pass"},
           {"versions-outside-the-log", "stale-bit-vector-refused"},
           {"tombstone-outlives-its-object", "tombstone-kept"}}) {
    EXPECT_GT(replay(just_log()[0], load_scenario(name)).probes[probe], 0U) << name;
  }
}

TEST(LogSubject, EachStoryEndsWithTheEventThatDidTheDamage) {
  const std::map<std::string, std::string> causes{
      {"tombstone-dropped-early",
       "in event 5 (`pass cleaner pick=1`) the cleaner dropped the tombstone, though segment 1.1,"},
      {"conjoined-tombstone-not-split",
       "in event 6 (`pass cleaner`) the cleaner dropped the tombstone along with the dead "
       "version 2"},
      {"two-field-tombstone",
       "event 2 (`delete k`) wrote the tombstone with table 0 and key hash 0x0,"},
      {"stale-bit-vector-accepted",
       "in event 6 (`crash`) recovery accepted segment 1.1 from backup 0 at segment version 0 "
       "where the head asks for 1, though that replica had missed an update in event 4 "
       "(`delete k`)"},
      {"bit-index-from-memory-offset",
       "event 7 (`delete c`) chose bit 1 of segment 1.1 to end version 3 of `c`, but on the "
       "backups "
       "that bit stands for version 2 of `b`; event 6 (`step compactor`) had moved"},
      {"moved-object-marked-once",
       "event 6 (`delete k`) marked only the copy in segment 1.3, and not the one in segment 1.1,"},
      {"stale-head-accepted",
       "in event 6 (`crash`) recovery accepted segment 1.1 from backup 0 as the head, though that "
       "replica had missed an update in event 3 (`delete k`)"},
      {"tombstone-log-forgets-older-versions",
       "in event 7 (`step marker`) the marker dropped the tombstone of version 2 of `k`, which "
       "also hid version 1,"},
      {"stale-tombstone-segment-accepted",
       "backup 1 never got the tombstone that event 6 (`delete b`) added to segment 1.2,"},
      {"head-copy-lacks-versions",
       "event 5 (`delete k`) gave backup 1 a new replica of the head, without the version 1"}};
  for (const PlantedBug& bug : just_log()[0].bugs) {
    if (bug.name == "repair-skips-the-head") continue;  // no event does it
    const Trace trace = load_scenario("bugs/" + bug.name);
    Execution execution(just_log()[0], trace, true);
    for (const Event& event : trace.events) execution.apply(event);
    ASSERT_TRUE(execution.failure() && !execution.failure()->story.empty()) << bug.name;
    const std::string& last = execution.failure()->story.back();
    EXPECT_TRUE(last.starts_with("Cause: " + causes.at(bug.name))) << last;
  }
}

TEST(LogSubject, SettleRecoversFromEachReplicaThatDiffers) {
  Trace trace = load_scenario("bugs/stale-tombstone-segment-accepted");
  trace.events.back() = {"settle"};
  EXPECT_EQ(replay(just_log()[0], trace).failure.value().message,
            "version 2 of `b` was deleted, and is back after recovery, if only backup 1 answers "
            "for segment 1.2");
}

TEST(LogSubject, AnIdleRepairIsToldWithWhatItLeft) {
  EXPECT_EQ(
      replay(just_log()[0], load_scenario("bugs/repair-skips-the-head")).failure.value().message,
      "repair is idle, but the backups that are up have 1 of 2 replicas of version 1 of `k`; "
      "segment 1.1 has it on backup 0, which is down");
}

TEST(LogSubject, ARecoveryTellsWhichReplicasItRefused) {
  const Trace trace = load_scenario("bugs/stale-head-accepted");
  Execution execution(just_log()[0], {.subject = "log", .settings = trace.settings}, true);
  for (const Event& event : trace.events) execution.apply(event);
  EXPECT_EQ(execution.notes().back(),
            "Recovery refused the replica of segment 1.1 on backup 0, since it is below the "
            "coordinator's fence.");
}

TEST(LogSubject, AReadNotesItsRowAndQuotesItsKeyAsATraceDoes) {
  Execution execution(just_log()[0], {.subject = "log"}, true);
  execution.apply({"put", {"a b"}, {{"table", "2"}, {"bytes", "9"}}});
  EXPECT_EQ(execution.apply({"get", {"a b"}, {{"table", "2"}}}), "version 1");
  EXPECT_EQ(execution.notes(), std::vector<std::string>{"`\"a b\" table=2`: version 1, 9 bytes"});
}

// Past 256 segments a digest lists runs, which no seed is long enough to reach.
TEST(LogSubject, ALongLogIsCleanedAndRecoveredInEachScheme) {
  for (const char* scheme : {"plain", "conjoined", "four-field", "bit-vector", "tombstone-log"}) {
    Execution execution(
        just_log()[0],
        {.subject = "log", .settings = {{"tombstones", scheme}, {"segment-bytes", "128"}}});
    Prng prng(1);
    for (int count = 1; count <= 3000; ++count) {
      const char* const word = prng.one_in(8) ? "delete" : "put";
      execution.apply({word, {std::to_string(prng.below(2000))}});
      if (count % 7 == 0)
        execution.apply({"step", {prng.one_of({"cleaner", "compactor", "marker"})}});
      if (count % 1400 == 0) execution.apply({"crash", {"power-loss"}});
    }
    execution.apply({"settle"});
    EXPECT_FALSE(execution.failure()) << scheme << ": " << execution.failure()->message;
  }
}

TEST(LogSubject, ThePictureNamesTheVictim) {
  const Trace trace = load_scenario("bugs/bit-index-from-memory-offset");
  Execution execution(just_log()[0], trace, true);
  for (const Event& event : trace.events) execution.apply(event);
  std::string bars;
  for (const View::Item& item : execution.world().view().items) {
    bars += item.label + (item.retained ? " dead" : "") + (item.damaged ? " damaged" : "") + "; ";
  }
  EXPECT_EQ(bars,
            "version 1 of `a` dead; version 2 of `b` damaged; version 3 of `c` dead; log 1; ");
}

TEST(LogSubject, CloningNarratingAndViewingChangeNothing) {
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    Prng prng(seed);
    const Outcome outcome = generate(just_log()[0], prng);
    Execution original(just_log()[0], outcome.trace, true);
    FailingRecorder recorder;
    std::unique_ptr<World> copy = original.world().clone(recorder);
    for (const Event& event : outcome.trace.events) {
      const std::string reply = original.apply(event);
      if (event.word == "settle") break;
      ASSERT_FALSE(original.world().view().model.empty());
      ASSERT_EQ(copy->apply(event), reply) << seed;
      copy = copy->clone(recorder);
      ASSERT_TRUE(fingerprint_of(*copy) == fingerprint_of(original.world())) << seed;
    }
    EXPECT_TRUE(original.outcome().digest == outcome.digest) << seed;
  }
}

}  // namespace
}  // namespace reclaimsim::log
