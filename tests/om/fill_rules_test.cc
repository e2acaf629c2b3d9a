// How intervals are written: on the wire, by each kind of request, and when rows move.
#include <fmt/core.h>

#include "impl/om/keys/key_info.h"
#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

std::string dead_text(std::string_view path, std::uint64_t min, std::uint64_t max) {
  return fmt::format("{} [{}, {})", path, min, max);
}

class OmFillRules : public testing::Test {
 protected:
  void SetUp() override { test_.run("bucket b"); }

  // Returns the index of the last transaction.
  std::uint64_t at(const std::string& lines) {
    test_.run(lines);
    return test_.index();
  }

  void expect_live_since(std::string_view key, std::uint64_t min) {
    EXPECT_EQ(interval_text(test_.live_key(key)), fmt::format("[{}, unknown)", min));
  }

  TestRig test_;
};
using OmProtoRoundTrip = OmFillRules;
using OmLegacyKeys = OmFillRules;
using OmSnapshotDeletionMove = OmFillRules;

TEST_F(OmProtoRoundTrip, PresentAndMissingFieldsStaySoAndZeroIsOrdinary) {
  test_.run("put b/k");
  proto::KeyInfo key = test_.live_key("k");
  const auto read_back = [&] {
    return interval_text(parse<proto::KeyInfo>(key.SerializeAsString()));
  };
  key.clear_seq_num_min();
  EXPECT_EQ(read_back(), "[unknown, unknown)");
  key.set_seq_num_min(0);
  EXPECT_EQ(read_back(), "[0, unknown)");
  key.set_seq_num_max(0);
  EXPECT_EQ(read_back(), "[0, 0)");
  key.clear_seq_num_min();
  key.set_seq_num_max(~std::uint64_t{0});
  EXPECT_EQ(read_back(), "[unknown, 18446744073709551615)");
}

TEST_F(OmProtoRoundTrip, TheIntervalIsFields24And25) {
  proto::KeyInfo key;
  key.set_seq_num_min(5);
  key.set_seq_num_max(9);
  // A varint's tag is eight times its field number.
  EXPECT_EQ(key.SerializePartialAsString(), "\xc0\x01\x05\xc8\x01\x09");
}

TEST_F(OmFillRules, CreateStartsTheIntervalAtTheCommit) {
  test_.run("open b/k w; put b/other");
  expect_live_since("k", at("close w"));
}

TEST_F(OmFillRules, OverwriteEndsOneIntervalWhereTheNextStarts) {
  const std::uint64_t first = at("put b/k");
  const std::uint64_t second = at("put b/k");
  expect_live_since("k", second);
  EXPECT_THAT(test_.dead_versions(), ElementsAre(dead_text("b/k", first, second)));
}

TEST_F(OmFillRules, CompletingAnUploadIsAnOverwrite) {
  const std::uint64_t first = at("put b/k");
  const std::uint64_t second = at("mpu-start b/k u; mpu-part u 1; mpu-complete u 1");
  expect_live_since("k", second);
  EXPECT_THAT(test_.dead_versions(), ElementsAre(dead_text("b/k", first, second)));
}

TEST_F(OmFillRules, DeleteKeepsTheStartAndEndsAtItsOwnTransaction) {
  const std::uint64_t born = at("put b/k");
  const std::uint64_t died = at("tag b/k t; delete b/k");
  EXPECT_THAT(test_.dead_versions(), ElementsAre(dead_text("b/k", born, died)));
}

TEST_F(OmFillRules, MultiKeyDeleteEndsEveryIntervalAtItsOwnTransaction) {
  const std::uint64_t first = at("put b/a");
  const std::uint64_t second = at("put b/c");
  const std::uint64_t died = at("delete-keys b a c");
  EXPECT_THAT(test_.dead_versions(),
              ElementsAre(dead_text("b/a", first, died), dead_text("b/c", second, died)));
}

TEST_F(OmFillRules, AFileDiesWithItsDirectoryHoweverLateThatIsExpanded) {
  const std::uint64_t born = at("bucket tree layout=fso; put tree/d/f");
  const std::uint64_t died = at("delete-dir tree/d");
  test_.run("put b/other; pass dir-gc");
  EXPECT_THAT(test_.dead_versions(), ElementsAre(dead_text("tree/d/f", born, died)));
}

TEST_F(OmFillRules, MetadataOnlyUpdateAndRenameKeepTheStart) {
  const std::uint64_t born = at("put b/k");
  const std::uint64_t tagged = at("tag b/k t");
  EXPECT_EQ(test_.live_key("k").update_id(), tagged);
  expect_live_since("k", born);
  test_.run("rename b/k b/m");
  expect_live_since("m", born);
  EXPECT_THAT(test_.dead_versions(), IsEmpty());
}

TEST_F(OmFillRules, AGrowingKeyKeepsTheStartOfItsFirstHsync) {
  const std::uint64_t published = at("open b/k w; hsync w");
  test_.run("allocate w; hsync w; close w");
  expect_live_since("k", published);
}

TEST_F(OmFillRules, UncommittedBlocksGetAnEmptyInterval) {
  const std::uint64_t spared = at("put b/a spare=1");
  const std::uint64_t aborted = at("mpu-start b/c u; mpu-part u 1; mpu-abort u");
  const std::uint64_t expired = at("open b/e w; tick 168; pass open-key-gc");
  EXPECT_THAT(test_.dead_versions(),
              ElementsAre(dead_text("b/a", spared, spared), dead_text("b/c", aborted, aborted),
                          dead_text("b/e", expired, expired)));
}

TEST_F(OmFillRules, ASnapshotRecordsItsCreateTransaction) {
  const std::uint64_t created = at("snapshot b s");
  test_.run("settle");
  const auto row = test_.node().rows().find<proto::SnapshotInfo>(kSnapshotInfoTable, "/vol/b/s");
  EXPECT_EQ(row.value().create_transaction_info(), fmt::format("1#{}", created));
}

TEST_F(OmFillRules, IntervalsAreWrittenWhileTheFeatureIsOff) {
  expect_live_since("k", at("reclaim fallback; put b/k"));
}

TEST_F(OmLegacyKeys, AreNotInferredFromTheUpdateId) {
  test_.run("server old; put b/k; server new; tag b/k t; rename b/k b/m");
  EXPECT_EQ(test_.live_key("m").update_id(), test_.index());
  EXPECT_FALSE(test_.live_key("m").has_seq_num_min());
  const std::uint64_t died = at("delete b/m");
  EXPECT_THAT(test_.dead_versions(), ElementsAre(fmt::format("b/m [unknown, {})", died)));
}

TEST_F(OmLegacyKeys, ComeFromAnOldServersRewriteAndEndWithAnOverwrite) {
  test_.run("put b/k; server old; tag b/k t; server new");
  EXPECT_FALSE(test_.live_key("k").has_seq_num_min());
  expect_live_since("k", at("put b/k"));
}

TEST_F(OmSnapshotDeletionMove, PreservesIntervalsToTheNextSnapshotAndToTheActiveStore) {
  const std::uint64_t born = at("put b/k");
  const std::uint64_t died = at("snapshot b holder; delete b/k");
  const std::string version = dead_text("b/k", born, died);
  test_.run("snapshot b s1; snapshot b s2; settle");
  EXPECT_THAT(test_.dead_versions(), ElementsAre(version + " in snapshot s1 of b"));
  test_.run("delete-snapshot b s1; settle");
  EXPECT_THAT(test_.dead_versions(), ElementsAre(version + " in snapshot s2 of b"));
  test_.run("delete-snapshot b s2; settle");
  EXPECT_THAT(test_.dead_versions(), ElementsAre(version));
}

}  // namespace
}  // namespace reclaimsim::om::impl
