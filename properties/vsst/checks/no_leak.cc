// no-leak: once background work has ended, the directory holds only what something may use. A
// store with nothing in it compacts down to no tables, if it promises to.
#include "properties/vsst/checks/checks.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

void report(Rig& rig, const Leftover& leftover) {
  rig.damaged_files = leftover.topic.files;
  rig.recorder.fail({leftover.property, leftover.message, rig.history.about(leftover.topic)});
}

Leftover needless_file(const Rig& rig, const std::string& file) {
  const std::vector<Use> uses = rig.target->users_of(file);
  if (uses.empty()) return {"no-leak", file + " is still there, and nothing uses it", {{file}}};
  return {"no-leak",
          file + " is held by " + uses[0].holder + ", which has no need of it",
          {.files = {file}, .reader = uses[0].holder}};
}

}  // namespace

void check_no_leak(Rig& rig) {
  check_layout(rig, true);
  if (rig.recorder.failed()) return;
  if (rig.target->zombies() > 0) rig.recorder.probe("zombie-outlived-settle");
  std::set<std::string> unused = rig.layout.files;
  for (const auto& level : rig.layout.levels) {
    for (const auto& table : level) unused.erase(table->file);
  }
  for (const std::string& file : unused) {
    // A right that no reader makes use of excuses nothing.
    if (rig.target->may_keep(file) && !rig.target->users_of(file).empty()) continue;
    report(rig, needless_file(rig, file));
    return;
  }
  if (const auto leftover = rig.target->find_leftover()) report(rig, *leftover);
}

void check_no_leak_after_full_compaction(Rig& rig) {
  if (!rig.target->can(kDropsDeletes) || rig.keys_written.empty()) return;
  if (!rig.model.live.empty() || !rig.model.snapshots.empty()) return;
  rig.recorder.probe("emptied-store-compacted");
  for (const auto& level : rig.layout.levels) {
    if (level.empty()) continue;
    const TableInfo& table = *level.front();
    report(rig, {"no-leak",
                 "every key is deleted, but a full compaction left " + shown_table(table),
                 {{table.file}}});
    return;
  }
}

}  // namespace reclaimsim::vsst
