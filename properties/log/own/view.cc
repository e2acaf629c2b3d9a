#include "properties/log/own/view.h"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "properties/log/own/terms.h"

namespace reclaimsim::log {
namespace {

void add_to_list(std::string& list, const std::string& item) {
  if (!list.empty()) list += ", ";
  list += item;
}

std::string entry_cell(const Entry& entry) {
  if (entry.kind == Entry::Kind::version_note) {
    return fmt::format("note that {} is at {}", to_string(entry.segment),
                       number(entry.segment_version));
  }
  std::string cell = entry.has_object() ? describe(model_key(entry), entry.version) : "";
  if (entry.has_tombstone()) {
    cell += fmt::format("{}tombstone of version {} in {}", cell.empty() ? "" : " with ",
                        number(entry.dead_version), to_string(entry.segment));
  }
  return cell;
}

View::Table segment_table(const Master& master, const Outages& outages) {
  constexpr auto kStates =
      std::to_array<const char*>({"head", "closed", "victim", "survivor", "tombstone log"});
  View::Table table{"segments", {"segment", "state", "version", "backups", "entries", "dead bits"}};
  for (const auto& [id, segment] : master.segments) {
    std::vector<std::string>& row = table.rows.emplace_back(table.columns.size());
    row[0] = to_string(id);
    row[1] = kStates[number(segment.state)];
    if (segment.compacted()) add_to_list(row[1], "compacted");
    row[2] = std::to_string(number(segment.content.version));
    for (const BackupId holder : segment.holders) {
      add_to_list(row[3],
                  fmt::format("{}{}", number(holder), outages.reachable(holder) ? "" : " (down)"));
    }
    for (const auto& [entry, offset] : decode_entries(segment.content.bytes)) {
      add_to_list(row[4], entry_cell(entry));
    }
    for (const auto& [other, version] : segment.content.demands) {
      add_to_list(row[4],
                  fmt::format("outside the log: {} is at {}", to_string(other), number(version)));
    }
    for (const Bit bit : segment.content.dead) add_to_list(row[5], std::to_string(number(bit)));
  }
  return table;
}

// A bar for each object that some backup has, and a line for each log.
std::vector<View::Item> held_items(const model::Store& store, const Master* master,
                                   const Ledger& ledger, target::Version damaged) {
  std::map<Version, View::Item> bars;
  for (const auto& [id, account] : ledger.accounts()) {
    for (const Ledger::Copy& copy : account.copies) {
      bars[copy.version] = {.label = describe(copy.key, copy.version),
                            .retained = !store.references(copy.key, copy.value),
                            .damaged = target_version(copy.version) == damaged};
    }
  }
  std::vector<View::Item> items;
  items.reserve(bars.size() + 1);
  for (auto& [version, bar] : bars) items.push_back(std::move(bar));
  if (master != nullptr) {
    items.push_back({fmt::format("log {}", number(master->log)), View::Item::Shape::line});
  }
  return items;
}

}  // namespace

View make_view(const model::Store& store, const Master* master, const Outages& outages,
               const Ledger& ledger, target::Version damaged) {
  View view{.items = held_items(store, master, ledger, damaged)};
  if (master != nullptr) view.implementation.push_back(segment_table(*master, outages));
  return view;
}

}  // namespace reclaimsim::log
