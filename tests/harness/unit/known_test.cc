#include <sys/stat.h>

#include "sim/search/worker.h"
#include "sim/trace/releases.h"
#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

class Known : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    std::filesystem::create_directory("known");
    write("known/dent.trace", "# trigger: dent\nsubject mishaps\ndent\ncheck\n");
  }

  static Words search(const Words& more) {
    Words words = {"run", "--subject", "mishaps", "--known", "known"};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }
};

TEST_F(Known, IsCountedAndNamedAndDoesNotFailTheRun) {
  output_of({"run", "--subject", "mishaps", "--seeds", "1..40", "--out", "unknown"}, 1);
  const Words words = search({"--seeds", "1..40", "--junit", "report.xml"});
  const Json report = report_of(words, 0);
  const Json& known = report["known"].at(0);
  EXPECT_EQ(report["ok"], true);
  EXPECT_EQ(known["finding"], "known/dent.trace");
  EXPECT_EQ(known["count"], known["seeds"].size());
  const std::string seeds = known["count"].dump() + " seeds";
  EXPECT_THAT(output_of(words, 0), HasSubstr("known known/dent.trace: " + seeds));
  EXPECT_THAT(read("report.xml"), HasSubstr("<skipped message=\"" + seeds));
  EXPECT_FALSE(std::filesystem::exists("reclaimsim-out"));
}

TEST_F(Known, SomeSeedsAvoidACommonOneAndSomeMeetIt) {
  const Json report = report_of(search({"--seeds", "1..100"}), 0);
  EXPECT_GT(report["known"][0]["count"], 20);
  EXPECT_LT(report["known"][0]["count"], 50);
  EXPECT_EQ(report_of(search({"--seeds", "1..100", "--jobs", "3"}), 0)["known"], report["known"]);
}

TEST_F(Known, ANewBugOfTheSamePropertyFailsAndShrinksToItself) {
  const Json report = report_of(search({"--seeds", "1..200", "--set", "mode=risky"}), 1);
  const std::string trace = report["failures"][0]["trace_text"];
  EXPECT_THAT(trace, HasSubstr("\nscratch\n"));
  EXPECT_THAT(trace, Not(HasSubstr("dent")));
  EXPECT_THAT(report["failures"][0]["seed_command"].get<std::string>(), HasSubstr("--known known"));
}

TEST_F(Known, ANewBugIsSeenBehindAKnownOneInTheSameTrace) {
  write("both.trace", "subject mishaps\nset mode=risky\nscratch\ndent\ncheck\n");
  output_of({"replay", "both.trace", "--known", "known"}, 1);
  EXPECT_THAT(output_of({"replay", "both.trace", "--known", "known", "--set", "mode=plain"}, 0),
              HasSubstr("known   both.trace, as known/dent.trace"));
}

TEST_F(Known, ASettingCanBeATrigger) {
  write("known/scratch.trace",
        "# TRIGGER: set mode=risky\r\n# trigger: scratch\r\nsubject mishaps\r\nset "
        "mode=risky\r\nscratch\r\nsettle");
  const Json report = report_of(search({"--seeds", "1..200", "--set", "mode=risky"}), 0);
  EXPECT_GT(report["known"][1]["count"], 0);
}

TEST_F(Known, AnotherPropertyOrMessageIsNew) {
  write("fault.trace", "subject mishaps\ndent\nsegfault\n");
  output_of({"replay", "fault.trace", "--known", "known"}, 1);
  write("known/dent.trace", "# says: is bent\nsubject mishaps\ndent\ncheck\n");
  EXPECT_THAT(output_of(search({"--seeds", "1..40"}), 1), HasSubstr("now fails otherwise"));
}

TEST_F(Known, ADeathWithinAnotherFunctionIsNew) {
  const std::string finding = "# trigger: segfault\nsubject mishaps\nsegfault\n";
  write("whole.trace", "subject mishaps\nnoise\nsegfault\n");
  write("dented.trace", "subject mishaps\nset mode=risky\nscratch\nsegfault\n");
  write("known/segfault.trace", "# within: absent\n# Within: fault_while_whole\n" + finding);
  output_of({"replay", "whole.trace", "--known", "known"}, 0);
  EXPECT_THAT(output_of({"replay", "dented.trace", "--known", "known"}, 1),
              HasSubstr("fault_while_dented"));
}

TEST_F(Known, OneThatNoLongerFailsIsNamedAndExcusesNothing) {
  write("known/dent.trace", "# breaks: intact\n# trigger: dent\nsubject mishaps\ndent\n");
  EXPECT_THAT(output_of(search({"--seeds", "1..40"}), 1),
              HasSubstr("known/dent.trace: no longer fails"));
  EXPECT_EQ(report_of(search({"--seeds", "1..40"}), 1)["known"][0]["fails"], false);
}

TEST_F(Known, OneThatFailsOtherwiseExcusesNothing) {
  write("known/dent.trace", "# breaks: intact\n# trigger: dent\nsubject mishaps\ndent reply=no\n");
  EXPECT_EQ(report_of(search({"--seeds", "1..40"}), 1)["known"][0]["status"], "fails-otherwise");
}

TEST_F(Known, AFailureThatDoesNotComeBackIsNotExcused) {
  write("known/dent.trace", "# trigger: dent | once\nsubject mishaps\ndent\ncheck\n");
  write("t.trace", "subject mishaps\nonce\ncheck\n");
  output_of({"replay", "t.trace", "--known", "known"}, 1);
}

TEST_F(Known, ARunMustPassThroughItsNoteAndNeedThat) {
  write("known/dent.trace",
        "# through: goes deep\n# trigger: scratch | dent\nsubject mishaps\nset mode=risky\n"
        "scratch\ncheck\n");
  for (const auto& [events, status] : std::map<std::string, int>{
           {"noise\nscratch\ncheck", 0}, {"dent\ncheck", 1}, {"scratch\ndent\ncheck", 1}}) {
    write("t.trace", "subject mishaps\nset mode=risky\n" + events);
    output_of({"replay", "t.trace", "--known", "known"}, status);
  }
}

TEST_F(Known, AKnownFailureThatATestMeetsDoesNotExplainTheFirst) {
  // Without `dent`, the trace ends in a known crash. But its own failure needs no `noise`.
  write("known/dent.trace",
        "# trigger: dent\n# trigger: noise\nsubject mishaps\nnoise\ndent\ncheck\n");
  write("known/crash.trace", "subject mishaps\ncheck-and-segfault\n");
  write("t.trace", "subject mishaps\nnoise\ndent\ncheck-and-segfault\n");
  output_of({"replay", "t.trace", "--known", "known"}, 1);
}

TEST_F(Known, AReplayOfTheListSaysWhichWouldPassForAnother) {
  write("known/twin.trace", "# trigger: noise | dent\nsubject mishaps\nnoise\ndent\ncheck\n");
  write("known/crash.trace", "subject mishaps\nsegfault\n");
  const Json traces = report_of({"replay", "known", "--known", "known"}, 0)["traces"];
  EXPECT_FALSE(traces[0].contains("passes_for"));
  EXPECT_EQ(traces[2]["passes_for"], "known/dent.trace");
}

TEST_F(Known, AMistypedCommentIsRefusedWithItsLine) {
  for (const std::string line :
       {"# triggers: dent", "# trigger dent", "## trigger: dent", "# tigger: dent",
        "# trigger = dent", "# Trigger\xef\xbc\x9a dent", "# say: damaged", "# says damaged",
        "# breaks intact", "# break: intact", "# within settle", "# repeats no", "# trough: x"}) {
    write("known/dent.trace", "# It is a dent.\n" + line + "\nsubject mishaps\ndent\ncheck\n");
    EXPECT_THAT(output_of(search({"--check"}), 2), HasSubstr("dent.trace:2: ")) << line;
  }
}

TEST_F(Known, ProseIsLeftAloneAndOddBlanksAreBlanks) {
  write("known/dent.trace",
        "# Trigger it by a dent, and the check\n# says damaged, as it\n# breaks the promise.\n"
        "# Status: open.\n# Within a day it shows.\n# though: it may not\n"
        "#\xc2\xa0says\xc2\xa0:\tis\xc2\xa0"
        "damaged\xc2\xa0\nsubject mishaps\ndent\ncheck\n");
  EXPECT_EQ(parse_known_bug(read("known/dent.trace"), "dent", toys()).phrases, Words{"is damaged"});
}

TEST_F(Known, APipeInTheFolderIsRefused) {
  ASSERT_EQ(mkfifo("known/pipe.trace", 0600), 0);
  EXPECT_THAT(output_of(search({}), 2), HasSubstr("pipe.trace is not a regular file"));
}

TEST_F(Known, ShardsWithOtherFindingsUnderOnePathDoNotMerge) {
  const auto run_shard = [](const std::string& index) {
    report_of(search({"--seeds", "1..10", "--shard", index + "/2"}), 0, index + ".json");
  };
  const std::string finding = read("known/dent.trace");
  run_shard("0");
  write("known/dent.trace", "# Other prose.\r\n" + finding);
  run_shard("1");
  output_of({"merge", "0.json", "1.json"}, 0);
  write("known/dent.trace", "# says: damaged\n" + finding);
  run_shard("1");
  EXPECT_THAT(output_of({"merge", "0.json", "1.json"}, 2), HasSubstr("the finding known/dent"));
  write("known/dent.trace", finding);
  write("known/more.trace", "subject mishaps\nsegfault\n");
  run_shard("1");
  EXPECT_THAT(output_of({"merge", "0.json", "1.json"}, 2), HasSubstr("the finding known/more"));
}

TEST(Releases, AFindingIsOfALaterOneOnlyIfItFailsOnNoneSoEarly) {
  EXPECT_EQ(release_result_in("# On 9.10.0: fails."), std::pair(std::string("9.10.0"), true));
  EXPECT_EQ(release_result_in("# Release: v2.1.7, with default options."),
            std::pair(std::string("v2.1.7"), true));
  EXPECT_EQ(release_result_in("# On 7.8.3: passes."), std::pair(std::string("7.8.3"), false));
  const Words failing = {"11.8.1", "9.10.0"};
  EXPECT_EQ(first_if_all_later(failing, "RocksDB 9.9.3"), "9.10.0");
  EXPECT_EQ(first_if_all_later(failing, "RocksDB 9.10.0"), std::nullopt);
  EXPECT_EQ(first_if_all_later(failing, "Store nightly"), std::nullopt);
}

TEST_F(Known, OneThatFailsByChanceStaysKnownThoughItsTracePasses) {
  const std::string rest = "# breaks: intact\n# trigger: dent\nsubject mishaps\ndent\n";
  write("known/dent.trace", "# Repeats: No\n# says: damaged\n" + rest);
  write("met.trace", "subject mishaps\ndent\ncheck\n");
  const Words replay = {"replay", "met.trace", "--known", "known"};
  EXPECT_EQ(report_of(replay, 0)["known"][0]["fails"], false);
  EXPECT_THAT(output_of(replay, 0), HasSubstr("known known/dent.trace: 1 trace; fails only by"));
  write("known/dent.trace", "# repeats: no\n" + rest);
  EXPECT_THAT(output_of(search({}), 2), HasSubstr("needs `# breaks:` and `# says:`"));
  write("known/dent.trace", "# repeats: often\n" + rest);
  EXPECT_THAT(output_of(search({}), 2), HasSubstr("dent.trace:1: `# repeats:` takes yes or no"));
}

TEST_F(Known, AHangThatItExplainsIsCutShortAndAnyOtherGetsItsTime) {
  const std::string head = "# breaks: no-hang\n# avoided: no\n# trigger: sleep\n";
  const std::string trace = "subject mishaps\nnoise\nsleep 60000\n";
  const auto met = [&](Words more) {
    more.insert(more.end(), {"--focus", "naps", "--seed", "1", "--events", "2"});
    more.insert(more.end(), {"--rerun-every", "0"});
    return report_of(search(more), 0)["known"][0]["count"];
  };
  write("known/dent.trace", head + trace);
  EXPECT_EQ(met({}), 1);
  EXPECT_EQ(met({"--hang-after", "10s"}), 0);
  write("known/dent.trace", head + "# trigger: noise\n" + trace);
  EXPECT_EQ(met({}), 0);
}

TEST_F(Known, NoSeedAvoidsOneThatSaysSo) {
  const auto met = [&] { return report_of(search({"--seeds", "1..100"}), 0)["known"][0]["count"]; };
  const int when_avoided = met();
  write("known/dent.trace", "# Avoided: no\n# trigger: dent\nsubject mishaps\ndent\ncheck\n");
  EXPECT_GT(met(), when_avoided * 3 / 2);
}

TEST_F(Known, EverySeedAvoidsOneThatFailsByChance) {
  const Words words = search({"--seeds", "1..100", "--set", "mode=plain"});
  EXPECT_GT(report_of(words, 0)["known"][0]["count"], 0);
  write("known/dent.trace",
        "# repeats: no\n# breaks: intact\n# says: damaged\n" + read("known/dent.trace"));
  EXPECT_EQ(report_of(words, 0)["known"][0]["count"], 0);
}

TEST_F(Known, APlantedBugExcusesOnlyItself) {
  const std::string found = report_of({"run", "--bug", "frees-pinned"}, 1)["failures"][0]["trace"];
  const Json report =
      report_of({"run", "--bug", "frees-pinned", "--seeds", "1..30", "--known", found}, 0);
  EXPECT_GT(report["known"][0]["count"], 0);
  EXPECT_THAT(
      output_of({"run", "--bug", "leaks", "--seeds", "1..30", "--keep-going", "--known", found}, 1),
      HasSubstr("FAILED no-referenced-reclaim"));
}

TEST_F(Known, AFuzzersInputNeverMeetsOne) {
  const std::vector<KnownBug> known = {parse_known_bug(read("known/dent.trace"), "dent", toys())};
  Worker blind(toys()[2]);
  Worker wary(toys()[2], kDefaultHangLimit, {.known = known});
  int met = 0;
  for (char byte = 1; byte < 40; ++byte) {
    const Job job{.bytes = std::string(200, byte)};
    met += blind.run(job)->failure ? 1 : 0;
    EXPECT_FALSE(wary.run(job)->failure);
  }
  EXPECT_GT(met, 0);
}

TEST_F(Known, ShardsAddUp) {
  for (const std::string index : {"0", "1"}) {
    report_of(search({"--seeds", "1..40", "--shard", index + "/2"}), 0, index + ".json");
  }
  EXPECT_EQ(report_of({"merge", "0.json", "1.json"}, 0)["known"],
            report_of(search({"--seeds", "1..40"}), 0)["known"]);
}

TEST_F(Known, RefusesABadFindingWithItsLine) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"subject mishaps\n# trigger: dnet\ndent", "dent.trace:2: unknown mishaps event 'dnet'"},
           {"# trigger: scratch\nsubject mishaps\ndent",
            "dent.trace:1: the finding's own trace lacks"},
           {"# trigger: settle\nsubject mishaps\nsettle", "cannot be a trigger"},
           {"# within:\nsubject mishaps\ndent", "dent.trace:1: `# within:` needs the name"},
           {"# breaks:\nsubject mishaps\ndent", "needs a property"},
           {"subject mishaps\nsettle", "would excuse anything"}}) {
    write("known/dent.trace", text);
    EXPECT_THAT(output_of(search({"--check"}), 2), HasSubstr(cause));
  }
  EXPECT_THAT(output_of({"run", "--known", "absent"}, 2), HasSubstr("cannot read absent"));
}

}  // namespace
}  // namespace reclaimsim
