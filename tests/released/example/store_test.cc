#include <gtest/gtest.h>
#include <reclaimsim/run.h>

#include "subject.h"

const reclaimsim::Subject kSubjects[] = {store_subject()};

TEST(Store, HoldsWhenItSyncsTheDirectory) {
  const reclaimsim::Verdict verdict = reclaimsim::run_command(
      kSubjects, {"run", "--seeds", "1..50", "--set", "sync-directory=yes"});
  EXPECT_EQ(verdict.exit_status, 0) << verdict.output;
}

TEST(Store, LosesAValueWhenItDoesNot) {
  const reclaimsim::Verdict verdict =
      reclaimsim::run_command(kSubjects, {"run", "--seeds", "1..50", "--out", "failures"});
  EXPECT_EQ(verdict.exit_status, 1) << verdict.output;
  EXPECT_NE(verdict.output.find("FAILED recovers"), std::string::npos) << verdict.output;
  EXPECT_NE(verdict.output.find("2 events, shrunk"), std::string::npos) << verdict.output;
}
