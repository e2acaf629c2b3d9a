// Each property can fail: through a planted bug where one breaks it, and otherwise by hand.
#include <fstream>
#include <sstream>

#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

std::string property_broken_by(const Trace& trace) {
  return replay(om_alone().front(), trace).failure.value_or(Failure{}).property;
}

std::string property_broken_by_bug(const std::string& bug) {
  const std::string path = RECLAIMSIM_SOURCE_DIR "/scenarios/om/bugs/" + bug + ".trace";
  const std::string text = (std::ostringstream() << std::ifstream(path).rdbuf()).str();
  return property_broken_by(parse_trace(text, path, om_alone()));
}

std::string property_broken_at_settle(TestRig& test) {
  test.attempt("settle");
  return test.failure.value_or(Failure{}).property;
}

TEST(OmPropertyCanFail, ReadMatchesModel) {
  EXPECT_EQ(property_broken_by_bug("deleted-hsync-key-returns"), "read-matches-model");
  EXPECT_EQ(property_broken_by_bug("checkpoint-inside-shared-batch"), "read-matches-model");
  EXPECT_EQ(property_broken_by_bug("tombstone-only-sst-skipped"), "read-matches-model");
}

TEST(OmPropertyCanFail, NoReferencedReclaim) {
  EXPECT_EQ(property_broken_by_bug("stale-snapshot-array"), "no-referenced-reclaim");
  EXPECT_EQ(property_broken_by_bug("close-frees-hsynced-blocks"), "no-referenced-reclaim");
}

TEST(OmPropertyCanFail, NoLeak) {
  EXPECT_EQ(property_broken_by_bug("part-spare-blocks-leak"), "no-leak");
  EXPECT_EQ(property_broken_by_bug("dir-purge-edits-snapshot"), "no-leak");
}

TEST(OmPropertyCanFail, Recovers) {
  EXPECT_EQ(property_broken_by_bug("old-copy-deleted-before-commit"), "recovers");

  TestRig test;
  test.run("bucket b; flush; put b/acknowledged");
  test.own.log.entries.clear();
  test.attempt("crash");
  EXPECT_EQ(test.failure.value().property, "recovers");
}

TEST(OmPropertyCanFail, Settles) {
  EXPECT_EQ(property_broken_by_bug("rewrite-only-purge-rejected"), "settles");
}

TEST(OmPropertyCanFail, QuotaMatches) {
  EXPECT_EQ(property_broken_by_bug("purge-skips-chain-check"), "quota-matches");
}

TEST(OmPropertyCanFail, ChainIntact) {
  EXPECT_EQ(property_broken_by_bug("global-link-from-bucket-link"), "chain-intact");
}

TEST(OmPropertyCanFail, ExclusiveSizeMatches) {
  TestRig test;
  test.run("bucket b; put b/k; snapshot b s1; delete b/k; snapshot b s2; settle");
  const Snapshot& second = *test.node().chain.find(test.node().chain.global_tail);
  test.own.server->submit(PublishClean{.stamp = {second.id, second.path_previous},
                                       .sizes = {{second.path_previous.value(), 1}}});
  EXPECT_EQ(property_broken_at_settle(test), "exclusive-size-matches");
}

TEST(OmPropertyCanFail, NoStrayFiles) {
  for (const std::string directory :
       {kCheckpointDirectory, kCompactedDirectory, kWorkDirectory, kBackupDirectory}) {
    TestRig test("set store=rocksdb");
    test.node().storage->replace_file(directory + "/stray", "");
    EXPECT_EQ(property_broken_at_settle(test), "no-stray-files") << directory;
  }
}

TEST(OmPropertyCanFail, NoStorageError) {
  EXPECT_EQ(property_broken_by_bug("defrag-ingests-raw-delta"), "no-storage-error");
}

TEST(OmPropertyCanFail, Expect) {
  EXPECT_EQ(property_broken_by(trace_of("bucket b; put b/k; expect blocks 0")), "expect");
  EXPECT_EQ(property_broken_by(trace_of("bucket b; put b/k; expect blocks 1")), "");
  EXPECT_EQ(property_broken_by(trace_of("bucket b; put b/k; expect blocks 2")), "expect");
}

}  // namespace
}  // namespace reclaimsim::om::impl
