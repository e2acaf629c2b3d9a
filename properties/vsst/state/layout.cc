#include "properties/vsst/state/layout.h"

#include <map>

namespace reclaimsim::vsst {

Layout::Edit Layout::apply(const Changes& changes) {
  Edit edit;
  for (const Splice& splice : changes.splices) {
    auto& level = levels.at(splice.level);
    auto place = level.begin() + static_cast<std::ptrdiff_t>(splice.position);
    const auto end = place + static_cast<std::ptrdiff_t>(splice.removed);
    std::map<std::uint64_t, TableInfo> removed;
    for (auto table = place; table != end; ++table) removed.emplace((*table)->number, **table);
    place = level.erase(place, end);
    std::vector<std::unique_ptr<const TableInfo>> inserted;
    for (const TableInfo& table : splice.inserted) {
      if (removed.erase(table.number) == 0) edit.added.push_back(table);
      inserted.push_back(std::make_unique<TableInfo>(table));
    }
    level.insert(place, std::move_iterator(inserted.begin()), std::move_iterator(inserted.end()));
    for (auto& [number, table] : removed) edit.removed.push_back(std::move(table));
  }
  files.insert(changes.created.begin(), changes.created.end());
  for (const std::string& file : changes.deleted) files.erase(file);
  return edit;
}

}  // namespace reclaimsim::vsst
