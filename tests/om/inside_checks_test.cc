// The checks of what is stored, against damage that no planted bug does.
#include "impl/om/state/stores.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

store::Database& newest_snapshot(TestRig& test) {
  const std::string path = snapshot_path(test.node(), test.node().chain.global_tail.value());
  return test.node().storage->open(path, store::Access::write);
}

// Stores the one row of a table under a second key too.
void duplicate_row(store::Database& database, Table table) {
  store::Batch copies;
  database.scan(table, {}, {}, [&](std::string_view row, std::string_view value) {
    copies.push_back({table, std::string(row) + '0', std::string(value)});
    return true;
  });
  ASSERT_EQ(copies.size(), 1U);
  database.write(copies);
}

std::string failure_at_settle(TestRig& test) {
  test.attempt("settle");
  return test.failure ? test.failure->property + ": " + test.failure->message : "";
}

TEST(OmLeakedRows, AreFoundInASnapshotThatRightlyHoldsOthers) {
  for (const Table table : {kDeletedTable, kDeletedDirectoryTable}) {
    TestRig test;
    test.run(
        "bucket b layout=fso; put b/k; put b/d/f; snapshot b s; delete b/k; delete-dir b/d; "
        "snapshot b t; settle");
    duplicate_row(newest_snapshot(test), table);
    EXPECT_EQ(failure_at_settle(test), "no-leak: 1 row in " + table_name(table) +
                                           " of snapshot t of b that nothing accounts for");
  }
}

TEST(OmStoredOnce, ACompactedSnapshotHasNoRowOfAnotherBucket) {
  TestRig test("set store=rocksdb");
  test.run("bucket b; put b/k; snapshot b s; settle");
  newest_snapshot(test).write(store::Batch{{kKeyTable, named_row("other", "k"), ""}});
  EXPECT_THAT(failure_at_settle(test), testing::StartsWith("stored-once: keyTable of snapshot s"));
}

TEST(OmStoredOnce, HoldsAlongAChainThatIsLongEnoughToBeRewritten) {
  TestRig test("set store=rocksdb");
  test.run("bucket b");
  for (int each = 0; each < 34; ++each) {
    test.run("put b/k" + std::to_string(each) + "; snapshot b s" + std::to_string(each));
  }
  EXPECT_EQ(failure_at_settle(test), "");
  EXPECT_LT(newest_snapshot(test).table_files()->list(kKeyTable).size(), 32U);
}

TEST(OmBackedUpFiles, GoWithTheLastSnapshotThatADiffCouldStartFrom) {
  TestRig test("set compaction=off");
  const auto backups = [&] { return test.node().storage->list(kBackupDirectory).size(); };
  test.run("bucket b; put b/k; snapshot b s1; flush; compact; snapshot b s2; settle");
  EXPECT_GT(backups(), 0U);
  test.run("delete-snapshot b s1; settle");
  EXPECT_EQ(backups(), 0U);
}

TEST(OmDecisions, AreCountedByKindAmongTheProbes) {
  TestRig test;
  test.run("bucket b; put b/a; put b/k; delete-keys b a k; pass key-gc");
  test.run("reclaim fallback; put b/k; delete b/k; pass key-gc");
  EXPECT_EQ(test.probes["optimized-decisions"], 2U);
  EXPECT_EQ(test.probes["fallback-decisions"], 1U);
}

TEST(OmRequestLimit, CutsTheBatchOfEveryService) {
  const std::string directory = "bucket b layout=fso; put b/d/f; put b/d/g; ";
  for (const std::string& lines :
       {directory + "delete-keys b d/f d/g; pass key-gc", directory + "delete-dir b/d; pass dir-gc",
        directory + "delete-keys b d/f d/g; snapshot b s; pass dir-gc; pass deep-clean",
        directory + "delete-keys b d/f d/g; snapshot b s; delete-snapshot b s; pass snapshot-gc",
        directory + "open b/k v; open b/k w; tick 720; pass open-key-gc",
        directory + "mpu-start b/k u; mpu-start b/k v; tick 720; pass upload-gc"}) {
    TestRig test("set store=memory; set request-bytes=1");
    test.run(lines);
    EXPECT_EQ(test.probes["request-cut"], 1U) << lines;
    test.run("settle");
    EXPECT_TRUE(test.rig.model.writers.empty() && test.rig.model.uploads.empty()) << lines;
  }
}

}  // namespace
}  // namespace reclaimsim::om::impl
