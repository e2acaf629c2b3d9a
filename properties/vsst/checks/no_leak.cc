// no-leak: once background work has ended, the directory holds only what something uses. A store
// with nothing in it compacts down to no tables, if it promises to.
#include "properties/vsst/checks/checks.h"
#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

void report_leak(Rig& rig, const Leak& leak) {
  rig.damaged_files = {leak.file};
  rig.recorder.fail({"no-leak", leak.message, rig.history.about({{leak.file}})});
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
    if (!rig.target->users_of(file).empty()) continue;
    report_leak(rig, {file, file + " is still there, and nothing uses it"});
    return;
  }
  if (const std::optional<Leak> leak = rig.target->find_waste()) report_leak(rig, *leak);
}

void check_no_leak_after_full_compaction(Rig& rig) {
  if (!rig.target->can(kDropsDeletes) || rig.keys_written.empty()) return;
  if (!rig.model.live.empty() || !rig.model.snapshots.empty()) return;
  rig.recorder.probe("emptied-store-compacted");
  for (const auto& level : rig.layout.levels) {
    if (level.empty()) continue;
    const TableInfo& table = *level.front();
    report_leak(rig, {table.file,
                      "every key is deleted, but a full compaction left " + shown_table(table)});
    return;
  }
}

}  // namespace reclaimsim::vsst
