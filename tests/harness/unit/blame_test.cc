// Whose fault a failure is, and what is said of its cause.
#include <sys/wait.h>

#include <csignal>
#include <thread>

#include "sim/core/heartbeat.h"
#include "sim/search/watchdog.h"
#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

using Blame = CommandTest;

TEST_F(Blame, AWorldThatNeverOpensIsTheInstallations) {
  std::vector<Subject> subjects = {toy::mishaps_subject()};
  subjects[0].settings[0].default_value = "unopenable";
  write("t.trace", "noise");
  for (const Words& words : {Words{"run", "--json", "r.json"},
                             {"replay", "t.trace"},
                             {"shrink", "t.trace"},
                             {"explore"}}) {
    const Verdict verdict = run_command(subjects, words);
    EXPECT_EQ(verdict.exit_status, 3) << words[0];
    EXPECT_THAT(verdict.output,
                HasSubstr("build or installation: uncaught exception: no such mode"));
  }
  EXPECT_EQ(Json::parse(read("r.json"))["ok"], false);
}

TEST_F(Blame, AWorldThatFailsToOpenWithSomeSettingsIsAFinding) {
  EXPECT_THAT(output_of({"run", "--subject", "mishaps", "--set", "mode=unopenable"}, 1),
              HasSubstr("FAILED no-abort"));
}

TEST_F(Blame, ALimitThatShowsOnlyWhenRunIsTheTraces) {
  write("t.trace", "subject mishaps\nnoise\n\noverflow\nnoise");
  EXPECT_THAT(output_of({"replay", "t.trace"}, 2),
              HasSubstr("t.trace:4: 'overflow': over the limit"));
}

TEST_F(Blame, WorkThatNeverEndsIsAHang) {
  write("stuck.trace", "subject mishaps\nsleep 60000");
  EXPECT_THAT(output_of({"replay", "stuck.trace", "--hang-after", "0.1"}, 1), HasSubstr("no-hang"));
}

// It counts the watchdog's looks, so no pause of this machine can change the result.
TEST(Watchdog, WorkThatMakesProgressIsNoHang) {
  static std::atomic<std::uint64_t> beats = 0;
  send_heartbeats_to(beats);
  const pid_t blocked = fork();
  if (blocked == 0) _exit(pause());
  Watchdog watchdog(blocked, Seconds(0.02));
  const auto hangs_within = [&](int looks, bool with_progress) {
    for (; looks > 0; --looks) {
      if (with_progress) Recorder::progress();
      std::this_thread::sleep_for(watchdog.period());
      if (watchdog.check(beats)) return true;
    }
    return false;
  };
  EXPECT_FALSE(hangs_within(100, true));
  EXPECT_TRUE(hangs_within(10'000, false));
  kill(blocked, SIGKILL);
  waitpid(blocked, nullptr, 0);
}

TEST_F(Blame, ADeathAfterAFailureDoesNotHideIt) {
  write("t.trace", "subject mishaps\ndent\ncheck-and-segfault");
  const Json failure = report_of({"replay", "t.trace"}, 1)["failures"][0];
  EXPECT_EQ(failure["property"], "intact");
  EXPECT_THAT(failure["story"].dump(), HasSubstr("After that, the process died of signal 11"));
}

TEST_F(Blame, ASegfaultHasABacktraceAndDoesNotShrinkToAnother) {
  write("t.trace", "subject mishaps\nnoise\ndent\nnoise\nsegfault");
  const Json failure = report_of({"shrink", "t.trace"}, 1)["failures"][0];
  EXPECT_THAT(failure["trace_text"].get<std::string>(),
              testing::EndsWith("mishaps\ndent\nsegfault\n"));
  EXPECT_THAT(failure["message"].get<std::string>(), HasSubstr("died of signal 11"));
  EXPECT_THAT(failure["story"].dump(), HasSubstr("Its backtrace"));
  EXPECT_THAT(failure["story"].dump(), HasSubstr("toy::fault_while_dented"));
}

TEST_F(Blame, AStoryNamesWhatAnArmedFaultStruck) {
  write("t.trace", "subject mishaps\nfault io-error after=1\nnoise\nwrite\ncheck");
  const Json report = report_of({"replay", "t.trace"}, 1);
  const std::string told = report["failures"][0]["story"].at(0);
  EXPECT_THAT(told, testing::StartsWith("In event 3 (`write`)"));
  EXPECT_THAT(told, HasSubstr("write /file"));
  EXPECT_THAT(report["steps"].dump(), Not(HasSubstr("create /file")));
  const Json steps = report_of({"replay", "t.trace", "--file-operations"}, 1)["steps"];
  EXPECT_EQ(steps[1]["notes"], Json::array());
  EXPECT_EQ(steps[2]["notes"].at(0), "disk: create /file");
}

TEST_F(Blame, ASeedThatDoesNotRepeatNamesItsThreadAndNeedNotEndTheSearch) {
  const Words words = {"run", "--focus", "threads", "--seeds", "1..6", "--rerun-every", "3"};
  EXPECT_EQ(report_of(words, 3)["seeds"], 1);
  Words onward = words;
  onward.emplace_back("--keep-going");
  const Json report = report_of(onward, 3);
  EXPECT_EQ(report["seeds"], 6);
  ASSERT_EQ(report["errors"].size(), 2U);
  EXPECT_THAT(report["errors"][1].get<std::string>(),
              testing::ContainsRegex("^seed 4: .*likely cause: .*thread"));
}

}  // namespace
}  // namespace reclaimsim
