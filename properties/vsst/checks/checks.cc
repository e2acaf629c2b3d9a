#include "properties/vsst/checks/checks.h"

#include <utility>

#include "properties/vsst/checks/read_matches_model.h"

namespace reclaimsim::vsst {

std::vector<model::Range> check_layout(Rig& rig, bool thorough) {
  const Changes changes = rig.target->take_changes(thorough);
  const Layout::Edit edit = rig.layout.apply(changes);
  rig.history.observe(changes, edit);
  check_no_referenced_reclaim(rig, changes);
  std::vector<model::Range> touched;
  touched.reserve(edit.removed.size() + edit.added.size());
  for (const TableInfo& table : edit.removed) touched.push_back(table.bounds);
  for (const Splice& splice : changes.splices) {
    check_levels_ordered(rig, splice);
    for (const TableInfo& table : splice.inserted) touched.push_back(table.bounds);
  }
  return touched;
}

void check_step(Rig& rig) {
  if (rig.interrupted()) return;
  std::vector<model::Range> touched = std::exchange(rig.unaudited, {});
  for (model::Range& bounds : check_layout(rig, false)) touched.push_back(std::move(bounds));
  if (!touched.empty()) audit_changes(rig, touched);
}

}  // namespace reclaimsim::vsst
