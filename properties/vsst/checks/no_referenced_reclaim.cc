// no-referenced-reclaim: every file that something can still read is on the disk. References are
// found by walking from the readers, never from the store's counts.
#include <fmt/core.h>

#include "properties/vsst/checks/checks.h"

namespace reclaimsim::vsst {
namespace {

void check_missing_file(Rig& rig, const std::string& file, bool was_read) {
  std::vector<Use> uses = rig.target->users_of(file);
  std::erase_if(uses, [](const Use& use) { return use.part.empty(); });
  if (rig.recorder.failed() || (uses.empty() && !was_read)) return;
  std::vector<std::string> story = rig.history.about({{file}});
  for (const Use& use : uses) {
    story.push_back(
        fmt::format("Yet {} still has {}, which reads from that file.", use.holder, use.part));
  }
  rig.damaged_files = {file};
  rig.recorder.fail({"no-referenced-reclaim",
                     uses.empty()
                         ? file + " was read after it was deleted"
                         : fmt::format("{} was deleted while {} uses it", file, uses[0].part),
                     std::move(story)});
}

}  // namespace

void check_no_referenced_reclaim(Rig& rig, const Changes& changes) {
  for (const std::string& file : changes.deleted) check_missing_file(rig, file, false);
  for (const Splice& splice : changes.splices) {
    for (const TableInfo& table : splice.inserted) {
      if (!rig.layout.files.contains(table.file)) check_missing_file(rig, table.file, false);
    }
  }
  if (!changes.read_deleted.empty()) check_missing_file(rig, changes.read_deleted, true);
}

}  // namespace reclaimsim::vsst
