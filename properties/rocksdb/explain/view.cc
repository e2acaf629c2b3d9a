#include "properties/rocksdb/explain/view.h"

#include <fmt/format.h>

#include "properties/rocksdb/explain/story.h"
#include "properties/rocksdb/target/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

void add_rows(const Rig& rig, View& view) {
  View::Table table{"rows", {"key", "value"}};
  for (const auto& [family, rows] : rig.latest().families) {
    for (const auto& [key, value] : rows) {
      const std::string name = key_in_words(family, key);
      table.rows.push_back({name, value});
      view.items.push_back(
          {.label = fmt::format("{} = {}", name, value), .damaged = name == rig.damaged});
    }
  }
  view.model.push_back(std::move(table));
}

void add_copies(const Rig& rig, View& view) {
  View::Table table{"must still show", {"what", "rows"}};
  const auto add = [&](const std::string& label, std::string rows) {
    table.rows.push_back({label, std::move(rows)});
    view.items.push_back({.label = label, .shape = View::Item::Shape::line});
  };
  for (const auto& [name, held] : rig.snapshots) add("snapshot " + name, in_words(held.store));
  for (const auto& [name, held] : rig.iterators) {
    add("iterator " + name, in_words(held.cursor.rows()));
  }
  for (const auto& [name, copy] : rig.checkpoints) add("checkpoint " + name, in_words(copy.store));
  for (const auto& [name, copy] : rig.exports) add("export " + name, in_words(copy.store));
  for (const auto& [id, copy] : rig.backups)
    add("backup " + std::to_string(id), in_words(copy.store));
  table.rows.push_back(
      {"after a power loss, at least", in_words(rig.history.allowed(Loss::power)[0])});
  view.model.push_back(std::move(table));
}

void add_files(const Rig& rig, View& view) {
  const Layout live = rig.primary ? layout_of(*rig.primary) : Layout{};
  View::Table table{"files", {"name", "live as"}};
  Disk copy(rig.disk);
  copy.disarm();
  copy.heal();
  for (const std::string& name : names_in(*copy.env(), kDirectory)) {
    const auto file = live.find(name);
    table.rows.push_back({name, file == live.end() ? "" : file->second.substr(name.size() + 1)});
  }
  for (const std::string& name : data_files_in(*copy.env(), kDirectory)) {
    view.items.push_back(
        {.label = name, .retained = !live.contains(name), .damaged = name == rig.damaged});
  }
  view.implementation.push_back(std::move(table));
}

}  // namespace

View view_of(const Rig& rig) {
  View view;
  add_rows(rig, view);
  add_copies(rig, view);
  add_files(rig, view);
  return view;
}

}  // namespace reclaimsim::rocksdb_subject
