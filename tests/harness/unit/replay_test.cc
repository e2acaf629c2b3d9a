#include "tests/harness/unit/fixture.h"

namespace reclaimsim {
namespace {

using ReplayCommand = CommandTest;

constexpr const char* kLosesAKey =
    "bug frees-pinned\nset grace=0\nput b/k\npin p\ndelete b/k\npass\n";

TEST_F(ReplayCommand, GivesAnAccountOfEachStep) {
  write("t.trace", "set grace=0\n# a comment\nput b/k\n\ndelete b/k\npass\n");
  EXPECT_THAT(output_of({"replay", "t.trace"}, 0), HasSubstr("   3  put b/k     stored\n"
                                                             "   5  delete b/k  ok\n"
                                                             "   6  pass        ok\n"
                                                             "          frees b/k\n"));
}

TEST_F(ReplayCommand, ListsItsStepsInJson) {
  write("t.trace", "set grace=0\nput b/k\ndelete b/k\n\npass\n");
  const Json steps = report_of({"replay", "t.trace"}, 0)["steps"];
  ASSERT_EQ(steps.size(), 3U);
  EXPECT_EQ(steps[2],
            Json::parse(R"({"line": 5, "event": "pass", "reply": "ok", "notes": ["frees b/k"]})"));
}

TEST_F(ReplayCommand, AnyEventCanExpectItsReply) {
  write("bare.trace", "put b/k\nunpin p\nsettle");
  write("right.trace", "put b/k REPLY=stored\nunpin p reply='no such pin'\nsettle reply=settled");
  EXPECT_EQ(report_of({"replay", "right.trace"}, 0)["digest"],
            report_of({"replay", "bare.trace"}, 0)["digest"]);
  write("wrong.trace", "put b/k\nunpin p reply=unpinned\nput b/j");
  const Json failure = report_of({"replay", "wrong.trace"}, 1)["failures"][0];
  EXPECT_EQ(failure["property"], "expect");
  EXPECT_EQ(failure["message"], "event 2 (`unpin p`) replied \"no such pin\", not unpinned");
}

TEST_F(ReplayCommand, NumbersTheEventsOfAFailure) {
  write("t.trace", kLosesAKey);
  EXPECT_THAT(output_of({"replay", "t.trace"}, 1), HasSubstr("   4  #2  pin p"));
  EXPECT_THAT(output_of({"shrink", "t.trace"}, 1), HasSubstr("    pin p       # 2\n"));
}

TEST_F(ReplayCommand, OptionsReplaceTheHeader) {
  write("t.trace", kLosesAKey);
  EXPECT_THAT(output_of({"replay", "t.trace"}, 1), HasSubstr("<- no-referenced-reclaim"));
  output_of({"replay", "t.trace", "--bug", "none"}, 0);
  output_of({"replay", "t.trace", "--set", "grace=1"}, 0);
  EXPECT_EQ(report_of({"replay", "t.trace", "--bug", "leaks"}, 1)["failures"][0]["command"],
            "reclaimsim replay t.trace --bug leaks");
}

TEST_F(ReplayCommand, ADirectoryIsASuite) {
  std::filesystem::create_directories("suite/bugs");
  write("suite/fine.trace", "subject bare\nput b/k");
  write("suite/bugs/loss.trace", kLosesAKey);
  write("suite/bugs/abort.trace", "bug aborts\npin p\nunpin p");
  write("suite/notes.txt", "not a trace");
  const Json report = report_of({"replay", "suite"}, 1);
  EXPECT_EQ(report["traces"].size(), 3U);
  EXPECT_EQ(report["failures"][0]["trace"], "suite/bugs/abort.trace");
  EXPECT_EQ(report["failures"][1]["trace"], "suite/bugs/loss.trace");
  output_of({"replay", "suite", "--bug", "none"}, 0);
}

TEST_F(ReplayCommand, KeepsTheDiskInANewDirectoryOnly) {
  write("t.trace", "set store=disk\nbug aborts\nput b/k\npin p\nunpin p\nput b/later");
  output_of({"replay", "t.trace", "--bug", "none", "--keep", "whole"}, 0);
  EXPECT_EQ(read("whole/last"), "b/later");
  output_of({"replay", "t.trace", "--keep", "before-abort"}, 1);
  EXPECT_EQ(read("before-abort/last"), "b/k");
  EXPECT_THAT(output_of({"replay", "t.trace", "--keep", "whole"}, 2), HasSubstr("not empty"));
  EXPECT_THAT(output_of({"replay", "t.trace", "--store", "memory", "--keep", "none"}, 2),
              HasSubstr("no simulated disk"));
}

}  // namespace
}  // namespace reclaimsim
