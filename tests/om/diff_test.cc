// Snapshot diff by each of its routes, and the compaction DAG.
#include "properties/om/explain/words.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

class OmDiff : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    test_.run("bucket b layout=" + GetParam());
    test_.run("put b/d/deleted; put b/d/renamed; put b/d/modified; put b/d/same; snapshot b s1");
  }

  // RocksDB compacts twice in between, so the two snapshots share no file.
  void change_and_make_s2() {
    test_.run("delete b/d/deleted; rename b/d/renamed b/d/moved; flush; compact");
    test_.run("put b/d/modified; put b/e/created; flush; compact; snapshot b s2; flush");
  }

  void expect_right_diff_by(const std::string& route) {
    test_.probes.clear();
    Lines report;
    for (const model::Change& difference : test_.rig.ask(request::Diff{"b", "s1", "s2"}).changes) {
      report.push_back(describe(difference));
    }
    Lines expected = {"d/deleted deleted", "d/renamed renamed to d/moved", "e/created created",
                      "d/modified modified"};
    if (GetParam() == "fso") expected.insert(expected.begin() + 2, "e/ created");
    if (GetParam() == "fso") expected.insert(expected.end() - 1, "d/ modified");
    EXPECT_EQ(report, expected);
    for (const std::string each : {"diff-compacted", "diff-by-dag", "diff-in-full"}) {
      EXPECT_EQ(test_.probes.contains(each), each == route) << each;
    }
  }

  [[nodiscard]] std::size_t backups() const {
    return test_.node().storage->list(kBackupDirectory).size();
  }

  TestRig test_{"set store=rocksdb"};
};

TEST_P(OmDiff, OfTwoCompactedSnapshots) {
  change_and_make_s2();
  test_.run("settle");
  expect_right_diff_by("diff-compacted");
}

TEST_P(OmDiff, ThroughTheDagFromACompactedSnapshot) {
  EXPECT_EQ(test_.run("pass compaction"), "delete-old");
  change_and_make_s2();
  expect_right_diff_by("diff-by-dag");
  EXPECT_TRUE(test_.probes.contains("dag-crosses-compaction"));
}

TEST_P(OmDiff, InFullWhenTheDagCannotTell) {
  EXPECT_EQ(test_.run("pass compaction"), "delete-old");
  change_and_make_s2();
  test_.run("prune-dag");
  expect_right_diff_by("diff-in-full");
}

TEST_P(OmDiff, TheDagSurvivesARestart) {
  change_and_make_s2();
  const std::size_t compactions = test_.row_count(kCompactionLogTable);
  for (const char* restart : {"crash", "trim-log; crash power-loss"}) {
    test_.run(restart);
    EXPECT_EQ(test_.row_count(kCompactionLogTable), compactions);
    expect_right_diff_by("diff-by-dag");
    EXPECT_TRUE(test_.probes.contains("dag-crosses-compaction"));
  }
}

TEST_P(OmDiff, TheDagIsPrunedWithItsBackups) {
  change_and_make_s2();
  const std::size_t all_backups = backups();
  ASSERT_GT(test_.row_count(kCompactionLogTable), 1U);
  test_.run("prune-dag keep=1");
  EXPECT_EQ(test_.row_count(kCompactionLogTable), 1U);
  EXPECT_GT(backups(), 0U);
  EXPECT_LT(backups(), all_backups);
  EXPECT_NE(test_.run("diff b s1 s2"), "0 found");

  // With no snapshot left, the next compaction takes the rest with it.
  test_.run("delete-snapshot b s1; delete-snapshot b s2; settle; put b/d/same; flush; compact");
  EXPECT_EQ(test_.row_count(kCompactionLogTable), 0U);
  EXPECT_EQ(backups(), 0U);
}

TEST_P(OmDiff, CompactingSnapshotsReleasesTheBackupsBehindThem) {
  change_and_make_s2();
  test_.run("pass compaction");
  EXPECT_GT(backups(), 0U) << "the way from s1 to s2 is still wanted";
  test_.run("pass compaction");
  EXPECT_EQ(backups(), 0U);
}

INSTANTIATE_TEST_SUITE_P(Layout, OmDiff, testing::Values("obs", "fso"),
                         [](const auto& layout) { return layout.param; });

}  // namespace
}  // namespace reclaimsim::om::impl
