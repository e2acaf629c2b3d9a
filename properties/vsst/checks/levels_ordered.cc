// levels-ordered: below level 0, each level's tables are sorted and share no key.
#include <fmt/core.h>

#include "properties/vsst/checks/checks.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {

void check_levels_ordered(Rig& rig, const Splice& splice) {
  if (splice.level == 0 || rig.recorder.failed()) return;
  const auto& level = rig.layout.levels.at(splice.level);
  const std::size_t end = std::min(level.size(), splice.position + splice.inserted.size() + 1);
  for (std::size_t index = std::max<std::size_t>(splice.position, 1); index < end; ++index) {
    const TableInfo& left = *level[index - 1];
    const TableInfo& right = *level[index];
    if (left.bounds.to <= right.bounds.from) continue;
    rig.damaged_files = {left.file, right.file};
    std::vector<std::string> story = rig.history.about({rig.damaged_files, right.bounds});
    story.emplace_back("A read looks at one table of each level, so one of the two is missed.");
    rig.recorder.fail(
        {"levels-ordered",
         fmt::format("{} does not end before {} begins", shown_table(left), shown_table(right)),
         std::move(story)});
    return;
  }
}

}  // namespace reclaimsim::vsst
