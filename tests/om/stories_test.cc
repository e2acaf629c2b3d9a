// What a person is shown: the rows of reads, and each planted bug's story.
#include <fstream>
#include <sstream>

#include "tests/om/test_rig.h"

namespace reclaimsim::om::impl {
namespace {

using testing::AllOf;

Lines story_of(const Trace& trace) {
  Execution execution(om_alone().front(), trace, /*narrating=*/true);
  for (const Event& event : trace.events) execution.apply(event);
  return execution.failure().value_or(Failure{}).story;
}

Lines last_notes_of(const std::string& lines) {
  const Trace trace = trace_of("set store=memory;" + lines);
  Execution execution(om_alone().front(), trace, /*narrating=*/true);
  for (const Event& event : trace.events) execution.apply(event);
  return execution.notes();
}

TEST(OmReads, ShowTheirRowsAndWhetherMoreFollow) {
  EXPECT_THAT(last_notes_of("bucket b; put b/a blocks=2; tag b/a t; put b/k; list b max=1"),
              ElementsAre("a (blocks 1, 2, 2097152 bytes, tag t)", "more follow"));
  EXPECT_THAT(
      last_notes_of(
          "bucket b; mpu-start b/k u; mpu-part u 1; mpu-part u 2 bytes=7; mpu-parts u max=1"),
      ElementsAre(HasSubstr("part 1 (5242880 bytes, ETag etag-"), "more follow",
                  HasSubstr("part 2 (7 bytes")));
  EXPECT_THAT(
      last_notes_of("bucket b; put b/a; snapshot b s; rename b/a b/k; snapshot b t; diff b s t"),
      ElementsAre("a renamed to k"));
  EXPECT_THAT(last_notes_of("bucket b; put b/a; crash"), IsEmpty())
      << "a check's reads are not shown";
}

TEST(OmStory, OfAFreedBlockNamesItsVersionIntervalHolderStepAndGrounds) {
  // A put is three requests, so these make its commit transaction 40.
  EXPECT_THAT(
      story_of(trace_of("set mpu=v1; set index-stride=10; bug rename-restamps-min; bucket b; put "
                        "b/a; snapshot b s; rename b/a b/k; delete b/k; pass key-gc")),
      ElementsAre(AllOf(HasSubstr("Event 2 (`put b/a`)"), HasSubstr("b/a v1")),
                  AllOf(HasSubstr("Event 4 (`rename b/a b/k`)"), HasSubstr("[60, unknown)")),
                  AllOf(HasSubstr("Event 5 (`delete b/k`)"), HasSubstr("[40, 70)")),
                  AllOf(HasSubstr("Snapshot s (made in event 3"), HasSubstr("transaction 50")),
                  AllOf(HasSubstr("event 6 (`pass key-gc`)"), HasSubstr("record says [60, 70)"),
                        HasSubstr("listed: 50")),
                  HasSubstr("`validate`, `free` in event 6")));
}

struct Evidence {
  const char* bug;
  const char* event;  // or step
  const char* deed;
};

// For each kind of damage, the one sentence that names the step at fault.
TEST(OmStory, NamesTheStepThatDidTheDamageAndShowsTheEvidence) {
  for (const auto& [bug, event, deed] : std::initializer_list<Evidence>{
           {"failed-free-still-trims-row", "the step `apply` of key-gc",
            "rewrote deletedTable row"},
           {"part-spare-blocks-leak", "Event 3", "erased openKeyTable row"},
           {"overwrite-inherits-min", "(`settle`), the step `filter` of key-gc", "kept it"},
           {"drain-drops-live-renames", "the step `purge` of snapshot-gc",
            "dropped snapshotRenamedTable row"},
           {"dir-purge-edits-snapshot", "the step `apply` of dir-gc", "/f in snapshot s"},
           {"deep-clean-without-gc-lock", "the step `publish` of deep-clean",
            "(after nothing, deep-cleaned)"},
           {"compaction-without-gc-lock", "the step `replace-tables`",
            "copied 0 row(s) of deletedTable"},
           {"compaction-omits-tombstones", "the step `diff` of compaction", "0 tombstone(s)"},
           {"old-copy-deleted-before-commit", "the step `swap` of compaction",
            "removed db.snapshots/"},
           {"rewrite-only-purge-rejected", "The server refused", "invalid-request"},
           {"global-link-from-bucket-link", "the step `purge` of snapshot-gc", "nothing globally"},
           {"purge-skips-chain-check", "the step `apply` of key-gc",
            "the active store no longer had"},
           {"rename-check-misses-cache", "freed it", "looked up \"/vol/b/c\""},
           {"legacy-snapshot-ignored", "Event 4", "no create index"},
           {"purge-needs-checkpoint", "(`restore`)", "ended as no-such-snapshot"},
           {"deep-clean-skips-renames", "`snapshot b t`", "handed snapshotRenamedTable row"},
           {"drain-drops-intervals", "of snapshot-gc", "(interval [unknown, unknown))"},
           {"deleted-snapshot-forces-fallback", "Snapshot s1", "deleted but not yet purged"},
           {"backups-outlive-snapshots", "the step `purge` of snapshot-gc", "erased"},
           {"listing-misses-cache", "From transaction", "only in the table cache"},
           {"stale-snapshot-array", "`list` in event 3", "`capture`"},
           {"partial-lineage-trusted", "`diff b s1 s2`", "no compaction that consumed"},
           {"tombstone-only-sst-skipped", "`diff b s1 s2`", "only tombstones"}}) {
    const std::string path =
        RECLAIMSIM_SOURCE_DIR "/scenarios/om/bugs/" + std::string(bug) + ".trace";
    const std::string text = (std::ostringstream() << std::ifstream(path).rdbuf()).str();
    EXPECT_THAT(story_of(parse_trace(text, path, om_alone())),
                testing::Contains(AllOf(HasSubstr(event), HasSubstr(deed))))
        << bug;
  }
}

TEST(OmStory, OfAWrongSizeShowsWhatTheSnapshotAloneKeeps) {
  TestRig test;
  test.run("bucket b; put b/k; snapshot b s1; delete b/k; snapshot b s2; settle");
  const Snapshot& second = *test.node().chain.find(test.node().chain.global_tail);
  test.own.server->submit(PublishClean{.stamp = {second.id, second.path_previous},
                                       .sizes = {{second.path_previous.value(), 1}}});
  test.attempt("settle");
  EXPECT_THAT(
      test.failure.value().story,
      ElementsAre("Expected: 1048576 bytes", "Actual:   1 bytes", HasSubstr("It alone shows k,")));
}

}  // namespace

}  // namespace reclaimsim::om::impl
