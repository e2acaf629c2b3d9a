// What a person reads: the rows of a read, and the story of a failure.
#include <gmock/gmock.h>

#include "tests/vsst/tampered_run.h"

namespace reclaimsim::vsst {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> story_of(const std::string& text) {
  return TamperedRun(text).execution().failure().value_or(Failure()).story;
}

TEST(VsstStories, AReadNotesItsRows) {
  TamperedRun run("put a bytes=30\nput b\nscan");
  EXPECT_THAT(run.execution().notes(), ElementsAre("a=v1, 30 bytes", "b=v2, 2 bytes"));
  run.apply("get b");
  EXPECT_THAT(run.execution().notes(), ElementsAre("b=v2, 2 bytes"));
}

TEST(VsstStories, EachPlantedBugsStoryShowsItsCause) {
  const std::map<std::string, std::vector<std::string>> evidence = {
      {"orphan-scan-ignores-backing",
       {"Event 3 (`reopen`) deletes 000002.sst, which the scan at open took for an orphan"}},
      {"iterator-escapes-bounds", {"holds v2 at sequence number 1, outside the bounds of virtual"}},
      {"backing-announced-twice",
       {"Event 3 (`excise c e`) announces 000002.sst in the manifest again",
        "Event 4 (`reopen`) keeps 2 separate reference counts for 000002.sst",
        "Event 6 (`settle`) deletes 000002.sst", "(in a step of cleanup)"}},
      {"remnant-seqnums-zero", {"changes the sequence numbers from 2..2 to 0..0"}},
      {"compaction-spans-excise",
       {"Event 4 (`ingest c d excise-from=c excise-to=e`) lets the compaction go on, whose output "
        "may span [a, f] in level 2"}},
      {"snapshot-born-during-excise",
       {"Event 2 (`prepare-excise a z`) prepares to excise [a, z)",
        "Event 3 (`snapshot s`) takes snapshot s", "No excise has pinned files for snapshot s"}},
      {"snapshot-pins-at-birth",
       {"Event 2 (`snapshot s`) pins the files as they were for snapshot s"}},
      {"remnant-keeps-parent-size",
       {"Event 2 (`excise b z`) replaces table 2 [a, d] in level 2 with"}},
      {"virtual-tables-not-scored",
       {"Event 5 (`excise b c`) replaces table 2 [a, c] in level 0 with"}}};
  for (const PlantedBug& bug : tree().bugs) {
    for (const std::string& words : evidence.at(bug.name)) {
      EXPECT_THAT(story_of(bug_scenario(bug.name)), Contains(HasSubstr(words))) << bug.name;
    }
  }
}

TEST(VsstStories, AWrongSeekNamesItsExactKey) {
  const TamperedRun run(
      "bug iterator-escapes-bounds\nset audit=off\ningest a \"b \" c\nexcise b c\niterator i\n"
      "seek i \"b \"");
  EXPECT_EQ(run.execution().failure().value_or(Failure()).message,
            R"(seek to "b " of iterator i: expected c=v3, got "b "=v2)");
}

}  // namespace
}  // namespace reclaimsim::vsst
