#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

class ShrinkCommand : public CommandTest {
 protected:
  // Without its first two lines, the format and the subject.
  static std::string shrunk(const std::string& text) {
    write("long.trace", text);
    const std::string trace = report_of({"shrink", "long.trace"}, 1)["failures"][0]["trace_text"];
    EXPECT_EQ(read("long.trace"), text);
    return trace.substr(trace.find('\n', trace.find("subject")) + 1);
  }
};

TEST_F(ShrinkCommand, NoEventOfTheResultCanBeRemoved) {
  for (int start = 1; start < 1000; start += 100) {
    const Json failure = report_of(
        {"run", "--bug", "leaks", "--seeds", std::to_string(start) + ".."}, 1)["failures"][0];
    const auto fails = [&](const Trace& trace) {
      const std::optional<Failure> found = replay(toys()[0], trace).failure;
      return found && failure["property"] == found->property;
    };
    const Trace trace = parsed(read(failure["trace"]));
    EXPECT_TRUE(fails(parsed(read(failure["full_trace"]))));
    EXPECT_TRUE(fails(trace));
    EXPECT_EQ(trace.events.size(), 4U);
    for (auto index = std::ssize(trace.events); index-- > 0;) {
      Trace shorter = trace;
      shorter.events.erase(shorter.events.begin() + index);
      EXPECT_FALSE(fails(shorter)) << print_trace(shorter);
    }
  }
}

TEST_F(ShrinkCommand, UsesStandInsAndOtherSettingsToLoseEvents) {
  EXPECT_EQ(shrunk("bug frees-pinned\nset label=x\nstep gc\nput c/x\nstep gc\nput c/d/y size=7\n"
                   "put c/z\nstep gc\npin 'my pin'\nstep gc\ndelete c/x c/z\nstep gc\n"
                   "delete c/d/y\nstep gc\n"),
            "set grace=0\nbug frees-pinned\nput b/k\npin p\ndelete b/k\npass\n");
}

TEST_F(ShrinkCommand, QuickSettingsLeaveNoMarkWhetherOrNotTheyKeepTheFailure) {
  const std::string expected =
      shrunk("bug frees-pinned\nput b/i\nput b/j\nput b/k\npin p\ndelete b/i b/j b/k\npass\n");
  for (const Values& quick : {Values{{"store", "disk"}}, Values{{"grace", "1000"}}}) {
    std::vector<Subject> subjects = {toys()[0]};
    subjects[0].shrink_with = quick;
    EXPECT_EQ(run_command(subjects, {"shrink", "long.trace", "--json", "quick.json"}).exit_status,
              1);
    const std::string trace = Json::parse(read("quick.json"))["failures"][0]["trace_text"];
    EXPECT_THAT(trace, testing::EndsWith("subject toy\n" + expected));
  }
}

TEST_F(ShrinkCommand, HoldsOnToTheProperty) {
  // With the pin earlier, `pass` would break another property, in as few events.
  const std::string trace =
      shrunk("bug leaks\nput b/k\nput b/j\npin p\ndelete b/k\npass\nsettle\n");
  EXPECT_EQ(trace, "bug leaks\nput b/k\npin p\ndelete b/k\nsettle\n");
}

TEST_F(ShrinkCommand, LowersANumberToItsThreshold) {
  EXPECT_EQ(shrunk("bug big-put\nput a/b/c/d size=99999"), "bug big-put\nput b/k size=300\n");
}

TEST_F(ShrinkCommand, CopesWithALongTraceOfManyNames) {
  std::string text = "bug aborts\npin first\n";
  for (int key = 0; key < 5000; ++key) text += "put b/" + std::to_string(key) + "\n";
  write("long.trace", text + "unpin first\n");
  const Json failure = report_of({"shrink", "long.trace"}, 1)["failures"][0];
  EXPECT_EQ(failure["events"], 2);
  EXPECT_LT(failure["shrink_replays"], 100);
}

TEST_F(ShrinkCommand, GivesTheSameResultEveryTime) {
  const Json found = report_of({"run", "--bug", "frees-pinned"}, 1)["failures"][0];
  const Json again = report_of({"shrink", found["full_trace"]}, 1)["failures"][0];
  EXPECT_EQ(again["trace_text"], found["trace_text"]);
  EXPECT_EQ(again["shrink_replays"], found["shrink_replays"]);
}

TEST_F(ShrinkCommand, KeepsASettingThatWasFixed) {
  const Words run = {"run", "--bug", "frees-pinned", "--set", "grace=3"};
  const Json found = report_of(run, 1)["failures"][0];
  EXPECT_THAT(found["trace_text"].get<std::string>(), HasSubstr("set grace=3\n"));
  EXPECT_THAT(shrunk(read(found["full_trace"])), Not(HasSubstr("set grace=3\n")));
}

TEST_F(ShrinkCommand, LeavesAFailedExpectationAloneAndSaysWhy) {
  EXPECT_EQ(shrunk("pin p\nput b/k\nunpin p reply=gone\nput b/j"),
            "pin p\nput b/k\nunpin p reply=gone\n");
  EXPECT_THAT(output_of({"shrink", "long.trace"}, 1), HasSubstr("Not shrunk: the expectation"));
}

TEST_F(ShrinkCommand, DropsExpectationsOnTheWayToAnotherFailure) {
  EXPECT_EQ(shrunk("bug big-put\npin p\npin p reply=exists\nput b/k size=300 reply=stored"),
            "bug big-put\nput b/k size=300\n");
}

TEST_F(ShrinkCommand, StopsWhenItsTimeIsUp) {
  write("slow.trace", "subject mishaps\ndent\nsleep 200\nnoise\ncheck");
  const Json none = report_of({"shrink", "slow.trace", "--shrink-time", "0"}, 1)["failures"][0];
  EXPECT_EQ(none["events"], 4);
  EXPECT_EQ(none["shrink_replays"], 1);
  const Json brief = report_of({"shrink", "slow.trace", "--shrink-time", "20ms"}, 1)["failures"][0];
  EXPECT_EQ(brief["minimal"], false);
  EXPECT_THAT(brief["remark"].get<std::string>(), HasSubstr("stopped after 0.02 s"));
  EXPECT_EQ(report_of({"shrink", "slow.trace"}, 1)["failures"][0]["minimal"], true);
  EXPECT_THAT(output_of({"run", "--shrink-time", "-1"}, 2), HasSubstr("must be 0 or a time"));
}

TEST_F(ShrinkCommand, SaysWhenThereIsNothingToShrink) {
  write("fine.trace", "put b/k");
  EXPECT_THAT(output_of({"shrink", "fine.trace"}, 0), HasSubstr("nothing to shrink"));
}

}  // namespace
}  // namespace reclaimsim
