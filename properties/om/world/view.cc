#include "properties/om/world/view.h"

#include <algorithm>

#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

View::Table referenced_table(const model::Store& model) {
  View::Table table{"Referenced", {"by", "blocks"}};
  model::visit_references(model, [&](const model::Reference& reference) {
    table.rows.push_back({describe(reference), blocks_text(*reference.blocks)});
  });
  return table;
}

std::vector<View::Item> items_of(const Rig& rig) {
  std::vector<View::Item> items;
  for (const auto& [version, life] : rig.chronicle->lives()) {
    const bool held = std::ranges::any_of(
        life.blocks, [&](model::Block block) { return rig.held_blocks.contains(block); });
    const bool damaged = std::ranges::any_of(
        life.blocks, [&](model::Block block) { return block == rig.chronicle->damaged(); });
    if (held || damaged) {
      items.push_back({.label = life.label, .retained = life.dead, .damaged = damaged});
    }
  }
  for (const auto& [name, bucket] : rig.model.buckets) {
    for (const model::Snapshot& snapshot : bucket.snapshots) {
      items.push_back({store_text(name, snapshot.name), View::Item::Shape::line});
    }
  }
  return items;
}

}  // namespace

View view_of(const Rig& rig) {
  View view{.model = {referenced_table(rig.model)}};
  if (rig.chronicle) view.items = items_of(rig);
  if (rig.can("explain")) view.implementation = rig.target->call(request::Tables{}).tables;
  const std::vector<model::Block> held(rig.held_blocks.begin(), rig.held_blocks.end());
  view.implementation.push_back({"Block service", {"holds"}, {{blocks_text(held)}}});
  return view;
}

}  // namespace reclaimsim::om
