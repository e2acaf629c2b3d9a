// The reclaim filter: by intervals, by the fallback, and against a new snapshot.
#include "impl/om/reclaim/filter.h"

#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

// The real filter, on a chain of snapshots that have no databases: looking in one would throw.
class BareChain {
 public:
  explicit BareChain(const std::vector<std::uint64_t>& create_indexes) {
    test_.run("bucket b; flush");
    node.storage = test_.node().storage->clone();
    node.environment = &test_.own;
    for (const std::uint64_t index : create_indexes) {
      node.chain.append({.id = SnapshotId{index},
                         .bucket = "b",
                         .created_at = TxIndex{index},
                         .path_previous = node.chain.global_tail,
                         .global_previous = node.chain.global_tail});
    }
    capture(node, Service::key_gc, pass);
    list_active_snapshots(node, pass);
    filter_.select_bucket("b", std::nullopt);
  }

  Verdict decide(std::uint64_t min, std::uint64_t max) {
    version_.set_seq_num_min(min);
    version_.set_seq_num_max(max);
    return filter_.decide_version(version_);
  }

  Node node = {};
  Pass pass;

 private:
  TestRig test_;
  Filter filter_{node, pass};
  proto::KeyInfo version_;
};

TEST(OmIntervalBoundaries, ASnapshotBeforeTheIntervalHoldsNothing) {
  EXPECT_EQ(BareChain({9}).decide(10, 20), Verdict::reclaim);
}

TEST(OmIntervalBoundaries, ASnapshotInsideTheIntervalRetains) {
  for (const std::uint64_t inside : {10, 15, 19}) {
    EXPECT_EQ(BareChain({9, inside, 20}).decide(10, 20), Verdict::retain) << inside;
  }
  EXPECT_EQ(BareChain({0}).decide(0, 1), Verdict::retain);
}

TEST(OmIntervalBoundaries, ASnapshotAtSeqNumMaxHoldsNothing) {
  EXPECT_EQ(BareChain({20}).decide(10, 20), Verdict::reclaim);
  EXPECT_EQ(BareChain({9, 20, 21}).decide(10, 20), Verdict::reclaim);
}

TEST(OmIntervalBoundaries, AnEmptyIntervalIsReclaimedEvenAtASnapshot) {
  EXPECT_EQ(BareChain({9, 10, 11}).decide(10, 10), Verdict::reclaim);
}

TEST(OmIntervalBoundaries, WithNoActiveSnapshotsEverythingIsReclaimed) {
  BareChain chain({});
  EXPECT_EQ(chain.decide(0, ~std::uint64_t{0}), Verdict::reclaim);
  EXPECT_EQ(chain.node.counters.optimized_decisions, 1U);
}

TEST(OmIntervalFilter, DecidesAmong65535ActiveSnapshotsWithoutOpeningOne) {
  constexpr std::uint64_t kSnapshots = 65'535;
  constexpr std::uint64_t kGap = 1'000'003;  // so that indexes outgrow 32 bits
  std::vector<std::uint64_t> indexes;
  for (std::uint64_t each = 1; each <= kSnapshots; ++each) indexes.push_back(each * kGap);
  BareChain chain(indexes);

  const auto& listed = chain.pass.create_indexes.at("b").value();
  EXPECT_EQ(listed.size(), kSnapshots);
  EXPECT_EQ(listed.capacity() * sizeof(listed.front()), 8 * kSnapshots);
  EXPECT_EQ(chain.decide(0, kGap), Verdict::reclaim);
  for (const std::uint64_t index : indexes) {
    ASSERT_EQ(chain.decide(index, index + 1), Verdict::retain) << index;
    ASSERT_EQ(chain.decide(index + 1, index + kGap), Verdict::reclaim) << index;
  }
  EXPECT_EQ(chain.node.counters.optimized_decisions, 2 * kSnapshots + 1);
  EXPECT_EQ(chain.node.counters.fallback_decisions, 0U);
  EXPECT_EQ(chain.node.counters.snapshot_lookups, 0U);
}

// Kills a version that s shows and one that it does not, and counts one pass over the two.
Counters count_decisions(const std::string& at_put, const std::string& at_snapshot,
                         const std::string& at_delete, const std::string& at_pass) {
  TestRig test;
  test.run("bucket b;" + at_put + "; put b/shown;" + at_snapshot + "; snapshot b s;" + at_put +
           "; put b/unseen blocks=2;" + at_delete + "; delete-keys b shown unseen;" + at_pass +
           "; pass key-gc; expect blocks 1");
  return test.node().counters;
}

void expect_fallback(const Counters& counters) {
  EXPECT_EQ(counters.optimized_decisions, 0U);
  EXPECT_EQ(counters.fallback_decisions, 2U);
  EXPECT_GT(counters.snapshot_lookups, 0U);
}

TEST(OmFallback, IsNotUsedWhenNothingIsMissing) {
  const Counters counters = count_decisions("", "", "", "");
  EXPECT_EQ(counters.optimized_decisions, 2U);
  EXPECT_EQ(counters.fallback_decisions, 0U);
  EXPECT_EQ(counters.snapshot_lookups, 0U);
}

TEST(OmFallback, DecidesWhenSeqNumMinIsMissing) {
  expect_fallback(count_decisions("server old", "server new", "server new", ""));
}

TEST(OmFallback, DecidesWhenBothFieldsAreMissing) {
  expect_fallback(count_decisions("", "", "server old", "server new"));
}

TEST(OmFallback, DecidesWhenOnlySeqNumMaxIsMissing) {
  BareChain chain({});
  Filter filter(chain.node, chain.pass);
  filter.select_bucket("b", std::nullopt);
  proto::KeyInfo version;
  version.set_seq_num_min(3);
  filter.decide_version(version);
  EXPECT_EQ(chain.node.counters.optimized_decisions, 0U);
  EXPECT_EQ(chain.node.counters.fallback_decisions, 1U);
}

TEST(OmFallback, DecidesWhenASnapshotsCreateIndexIsMissing) {
  expect_fallback(count_decisions("server new", "server old", "", ""));
}

TEST(OmFallback, DecidesWhenTheFeatureIsOff) {
  expect_fallback(count_decisions("", "", "", "reclaim fallback"));
}

TEST(OmFallback, ForAMissingCreateIndexLastsOnlyInThatBucketAndWhileThatSnapshotIsActive) {
  TestRig test;
  test.run("bucket b; bucket c; server old; snapshot b legacy; server new; snapshot c s");
  test.run("put b/k; put c/k; delete b/k; delete c/k; pass key-gc; expect blocks 0");
  EXPECT_EQ(test.node().counters.optimized_decisions, 1U);
  EXPECT_EQ(test.node().counters.fallback_decisions, 1U);
  test.run("delete-snapshot b legacy; put b/k; delete b/k; pass key-gc; expect blocks 0");
  EXPECT_EQ(test.node().counters.optimized_decisions, 2U);
}

TEST(OmRace, ASnapshotAfterFilteringGetsThePurgeSkippedOrRejectedAndThenRetried) {
  struct Window {
    std::string after;
    std::string ending;
    std::size_t blocks_left;
  };
  for (const Window& window : {Window{"filter", "validate: the chain has changed", 1},
                               Window{"validate", "submit: the chain has changed", 0},
                               Window{"free", "submit: the chain has changed", 0},
                               Window{"submit", "apply: rejected", 0}}) {
    SCOPED_TRACE("a snapshot after " + window.after);
    TestRig test;
    test.run("bucket b; put b/k; delete b/k; flush; step key-gc until=" + window.after);
    EXPECT_EQ(test.run("snapshot b s; pass key-gc"), window.ending);
    EXPECT_EQ(test.rig.held_blocks.size(), window.blocks_left);
    EXPECT_THAT(test.dead_versions(), ElementsAre(HasSubstr("in snapshot s of b")));
    test.run("settle; expect blocks 0");
    EXPECT_THAT(test.dead_versions(), IsEmpty());
  }
}

TEST(OmIntegration, SnapshotsReadRightAndOnlyUnreferencedBlocksAreReclaimed) {
  for (const std::string mode : {"interval", "fallback"}) {
    SCOPED_TRACE(mode);
    TestRig test("set reclaim=" + mode);
    const auto read_in = [&](const std::string& snapshot) {
      const Page<Object> page = test.own.server->get("b", snapshot, "k");
      return page.items.empty() ? std::vector<BlockId>() : page.items.front().blocks;
    };
    test.run("bucket b; snapshot b empty; put b/k; snapshot b first; put b/k; put b/k");
    test.run("snapshot b third; delete b/k; snapshot b gone; put b/k; settle");
    EXPECT_THAT(read_in("empty"), IsEmpty());
    EXPECT_THAT(read_in("first"), ElementsAre(BlockId{1}));
    EXPECT_THAT(read_in("third"), ElementsAre(BlockId{3}));
    EXPECT_THAT(read_in("gone"), IsEmpty());
    EXPECT_THAT(read_in(""), ElementsAre(BlockId{4}));
    using model::Block;
    EXPECT_THAT(test.rig.held_blocks, ElementsAre(Block{1}, Block{3}, Block{4}));
    test.run("delete-snapshot b first; settle");
    EXPECT_THAT(read_in("third"), ElementsAre(BlockId{3}));
    EXPECT_THAT(test.rig.held_blocks, ElementsAre(Block{3}, Block{4}));
  }
}

}  // namespace
}  // namespace reclaimsim::om::impl
