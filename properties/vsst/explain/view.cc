#include "properties/vsst/explain/view.h"

#include <fmt/core.h>

#include "properties/vsst/target/words.h"

namespace reclaimsim::vsst {
namespace {

View::Table contents_view(std::string title, const model::Contents& contents,
                          const model::Range& range) {
  View::Table table{std::move(title), {"key", "value"}};
  for (const auto& [key, value] : model::rows_in(contents, range)) {
    table.rows.push_back({shown_key(key), shown_value(value)});
  }
  return table;
}

View::Table levels_view(const Layout& layout) {
  View::Table view{"tables", {"level", "table", "bounds", "sequences", "file", "bytes"}};
  for (const auto& level : layout.levels) {
    for (const auto& table : level) {
      view.rows.push_back(
          {std::to_string(table->level),
           fmt::format("{}{}", table->number, table->is_virtual ? " (virtual)" : ""),
           shown_span(table->bounds),
           fmt::format("{} to {}", table->smallest_sequence, table->largest_sequence), table->file,
           std::to_string(table->bytes)});
    }
  }
  return view;
}

void add_files(const Rig& rig, View& view) {
  std::set<std::string> names = rig.layout.files;
  names.insert(rig.damaged_files.begin(), rig.damaged_files.end());
  View::Table files{"files", {"file", "used by"}};
  for (const std::string& file : names) {
    std::vector<std::string> holders;
    bool only_readers = true;
    for (const Use& use : rig.target->users_of(file)) {
      only_readers &= use.holder.starts_with("iterator") || use.holder.starts_with("snapshot");
      std::string holder = use.part.empty() ? "perhaps " + use.holder : use.holder;
      if (holders.empty() || holders.back() != holder) holders.push_back(std::move(holder));
    }
    files.rows.push_back({file, holders.empty() ? "nothing" : listed(holders)});
    view.items.push_back(
        {.label = file, .retained = only_readers, .damaged = rig.damaged_files.contains(file)});
  }
  view.implementation.push_back(std::move(files));
}

}  // namespace

View view_of(const Rig& rig) {
  View view;
  view.model.push_back(contents_view("live keys", rig.model.live, {}));
  const auto add_reader = [&](const Reader& reader, const model::Copy& copy,
                              const model::Range& range) {
    view.model.push_back(contents_view(shown_reader(reader), copy.contents, range));
    view.items.push_back({shown_reader(reader), View::Item::Shape::line});
  };
  for (const auto& [name, copy] : rig.model.snapshots) {
    add_reader({Reader::Kind::snapshot, name}, copy, copy.span);
  }
  for (const auto& [name, copy] : rig.model.checkpoints) {
    add_reader({Reader::Kind::checkpoint, name}, copy, copy.span);
  }
  for (const auto& [name, iterator] : rig.model.iterators) {
    add_reader({Reader::Kind::iterator, name}, iterator.source, iterator.cursor.bounds);
  }
  rig.target->add_to_view(view);
  view.implementation.push_back(levels_view(rig.layout));
  add_files(rig, view);
  return view;
}

}  // namespace reclaimsim::vsst
