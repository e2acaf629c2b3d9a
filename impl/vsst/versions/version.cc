#include "impl/vsst/versions/version.h"

#include <algorithm>
#include <tuple>

namespace reclaimsim::vsst {

Version::Version(Levels levels, std::shared_ptr<RetiredFiles> retired)
    : levels_(std::move(levels)), retired_(std::move(retired)) {
  for (const Level& level : levels_) {
    for (const TablePointer& table : level) ++table->backing->references;
  }
}

Version::~Version() {
  for (const Level& level : levels_) {
    for (const TablePointer& table : level) {
      if (--table->backing->references > 0) continue;
      retired_->zombie_bytes.erase(table->backing->number);
      retired_->obsolete.push_back({table->backing->number});
    }
  }
}

void insert_table(Levels& levels, std::size_t level, TablePointer table) {
  const auto before = [level](const TablePointer& one, const TablePointer& other) {
    if (level > 0) return one->bounds.begin < other->bounds.begin;
    return std::tie(one->largest_sequence, one->number) >
           std::tie(other->largest_sequence, other->number);
  };
  Level& tables = levels[level];
  const auto place = std::upper_bound(tables.begin(), tables.end(), table, before);
  tables.insert(place, std::move(table));
}

std::span<const TablePointer> overlapping(std::span<const TablePointer> level, const Span& span) {
  const auto first = std::partition_point(level.begin(), level.end(), [&](const auto& table) {
    return table->bounds.end <= span.begin;
  });
  const auto last = std::partition_point(
      first, level.end(), [&](const auto& table) { return table->bounds.begin < span.end; });
  return {first, last};
}

std::optional<Span> hull_of(const Levels& levels) {
  std::optional<Span> hull;
  for (const TablePointer& table : levels[0]) widen(hull, table->bounds);
  for (const Level& sorted : std::span(levels).subspan(1)) {
    if (!sorted.empty()) widen(hull, {sorted.front()->bounds.begin, sorted.back()->bounds.end});
  }
  return hull;
}

std::uint64_t total_bytes(std::span<const TablePointer> tables) {
  std::uint64_t bytes = 0;
  for (const TablePointer& table : tables) bytes += table->bytes;
  return bytes;
}

}  // namespace reclaimsim::vsst
