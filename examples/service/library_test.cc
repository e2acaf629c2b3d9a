#include <gtest/gtest.h>
#include <reclaimsim/run.h>

#include "subject.h"

const reclaimsim::Subject kSubjects[] = {library_subject()};

TEST(Library, HoldsWhenItLooksAgainBeforeItPurges) {
  const reclaimsim::Verdict verdict =
      reclaimsim::run_command(kSubjects, {"run", "--seeds", "1..200", "--set", "look-again=yes"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST(Library, HoldsUnderEveryScheduleOfASmallWorld) {
  const reclaimsim::Verdict verdict = reclaimsim::run_command(
      kSubjects, {"explore", "--set", "look-again=yes", "--timers", "1", "--preemptions", "1"});
  EXPECT_NE(verdict.output.find("ok, complete"), std::string::npos) << verdict.output;
}

TEST(Library, LosesADocumentWhenItDoesNot) {
  const reclaimsim::Verdict verdict =
      reclaimsim::run_command(kSubjects, {"run", "--seeds", "1..2000", "--out", "failures"});
  EXPECT_EQ(verdict.exit_status, 1) << verdict.output;
  for (const char* side : {"was paused", "Library::put", "Library::purge"}) {
    EXPECT_NE(verdict.output.find(side), std::string::npos) << verdict.output;
  }
}
