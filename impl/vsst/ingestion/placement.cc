#include "impl/vsst/ingestion/placement.h"

#include <algorithm>

#include "impl/vsst/versions/version.h"

namespace reclaimsim::vsst {
namespace {

bool may_split(const Table& table, const Table& ingested, const Options& options) {
  if (table.splits >= options.max_splits) {
    options.notice("split-refused-too-often-cut");
    return false;
  }
  if (ingested.bytes < options.split_min_bytes ||
      ingested.bytes * 100 < table.bytes * options.split_min_percent) {
    options.notice("split-refused-small-file");
    return false;
  }
  return true;
}

}  // namespace

Status find_placement(TableStore& store, const Levels& levels, const Table& ingested,
                      const CompactionPlan* running, Placement& placement) {
  const Options& options = store.options();
  placement = {};
  for (std::size_t level = 0; level < levels.size(); ++level) {
    const auto in_the_way =
        level == 0 ? std::span(levels[0]) : overlapping(levels[level], ingested.bounds);
    for (const TablePointer& table : in_the_way) {
      std::optional<Span> data;
      VSST_TRY(store.data_extent(*table, ingested.bounds, data));
      if (!data) continue;
      options.notice("ingest-stopped-above-data");
      return Status::OK();
    }
    if (level == 0) continue;
    if (running != nullptr && running->output_level == level &&
        running->span.overlaps(ingested.bounds)) {
      options.notice("ingest-avoided-compaction-output");
    } else if (in_the_way.empty()) {
      placement = {level, false};
    } else if (std::ranges::all_of(in_the_way, [&](const TablePointer& table) {
                 return may_split(*table, ingested, options);
               })) {
      // With tight bounds there is just one, which reaches past both ends.
      placement = {level, true};
    }
  }
  return Status::OK();
}

}  // namespace reclaimsim::vsst
