#include "impl/vsst/compaction/picker.h"

#include <algorithm>
#include <tuple>

#include "impl/vsst/versions/version.h"

namespace reclaimsim::vsst {
namespace {

double ratio(std::uint64_t part, std::uint64_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

double live_share(const Table& table) {
  return ratio(table.backing->latest_bytes, table.backing->bytes);
}

bool mostly_dead(const Table& table, const Options& options) {
  return table.backing->latest_bytes * 100 < table.backing->bytes * options.min_live_percent;
}

// Level 0 overlaps, and a table may not go down past an older one that shares its keys.
Level level0_closure(const Level& level0, Span span) {
  Level closure;
  for (std::size_t before = level0.size() + 1; closure.size() != before;) {
    before = closure.size();
    closure.clear();
    for (const TablePointer& table : level0) {
      if (table->bounds.overlaps(span)) closure.push_back(table);
    }
    if (!closure.empty()) span = *hull_of({closure});
  }
  return closure;
}

std::optional<CompactionPlan> plan_into(const Levels& levels, std::size_t level, const Span& span,
                                        std::size_t output_level) {
  CompactionPlan plan{Levels(levels.size()), output_level};
  const auto take = [&](std::size_t from, const Span& over) {
    const auto tables = overlapping(levels[from], over);
    plan.inputs[from].assign(tables.begin(), tables.end());
  };
  if (level == 0) {
    plan.inputs[0] = level0_closure(levels[0], span);
  } else {
    take(level, span);
  }
  if (plan.inputs[level].empty()) return std::nullopt;
  take(output_level, *hull_of(plan.inputs));
  plan.span = *hull_of(plan.inputs);
  return plan;
}

std::optional<std::size_t> fullest_level(const Levels& levels, const Options& options) {
  std::optional<std::size_t> fullest;
  double highest = 0;
  auto share_bytes = static_cast<double>(options.level1_bytes);
  for (std::size_t level = 0; level + 1 < levels.size(); ++level) {
    std::uint64_t load = 0;
    for (const TablePointer& table : levels[level]) {
      if (table->is_virtual() && options.bug == Bug::virtual_tables_not_scored) continue;
      load += level == 0 ? 1 : table->bytes;
    }
    const double score =
        level == 0 ? ratio(load, options.level0_tables) : static_cast<double>(load) / share_bytes;
    if (level > 0) share_bytes *= static_cast<double>(options.level_growth);
    if (score < 1 || score <= highest) continue;
    highest = score;
    fullest = level;
  }
  return fullest;
}

// The deadest backing if there is one; else the oldest table of level 0, or the table that
// rewrites the least of the next level for its size.
const Table& table_to_push_down(const Levels& levels, std::size_t level, const Options& options) {
  const auto cost = [&](const TablePointer& table) {
    if (mostly_dead(*table, options)) return std::tuple(0, live_share(*table));
    if (level == 0) return std::tuple(1, static_cast<double>(raw(table->largest_sequence)));
    return std::tuple(
        1, ratio(total_bytes(overlapping(levels[level + 1], table->bounds)), table->bytes));
  };
  return **std::min_element(
      levels[level].begin(), levels[level].end(),
      [&](const TablePointer& one, const TablePointer& other) { return cost(one) < cost(other); });
}

std::optional<CompactionPlan> rewrite_deadest(const Levels& levels, const Options& options) {
  const Table* deadest = nullptr;
  std::size_t its_level = 0;
  for (std::size_t level = 0; level < levels.size(); ++level) {
    for (const TablePointer& table : levels[level]) {
      if (!mostly_dead(*table, options)) continue;
      if (deadest != nullptr && live_share(*deadest) <= live_share(*table)) continue;
      deadest = table.get();
      its_level = level;
    }
  }
  if (deadest == nullptr) return std::nullopt;
  options.notice("mostly-dead-file-rewritten");
  return plan_into(levels, its_level, deadest->bounds, std::max<std::size_t>(its_level, 1));
}

}  // namespace

std::optional<CompactionPlan> pick_compaction(const Levels& levels, const Options& options) {
  const std::optional<std::size_t> level = fullest_level(levels, options);
  if (!level) return rewrite_deadest(levels, options);
  const Table& table = table_to_push_down(levels, *level, options);
  std::optional<CompactionPlan> plan = plan_compaction(levels, *level, table.bounds);
  if (mostly_dead(table, options)) {
    options.notice("mostly-dead-file-preferred");
  } else {
    plan->move = plan->inputs[*level].size() == 1 && plan->inputs[*level + 1].empty();
    if (plan->move && table.is_virtual()) options.notice("virtual-table-moved");
  }
  return plan;
}

std::optional<CompactionPlan> plan_compaction(const Levels& levels, std::size_t level,
                                              const Span& span) {
  return plan_into(levels, level, span, std::min(level + 1, levels.size() - 1));
}

}  // namespace reclaimsim::vsst
