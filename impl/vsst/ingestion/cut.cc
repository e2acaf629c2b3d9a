#include "impl/vsst/ingestion/cut.h"

#include <algorithm>
#include <iterator>

namespace reclaimsim::vsst {
namespace {

// Leaves `remnant` null if nothing of the table is left in `side`.
Status make_remnant(TableStore& store, VersionSet& versions, const Table& table, const Span& side,
                    TablePointer& remnant) {
  std::optional<Span> extent;
  if (!store.options().loose_remnants) {
    VSST_TRY(store.data_extent(table, side, extent));
  } else if (!side.empty()) {
    store.options().notice("remnant-left-loose");
    extent = side;
  }
  if (!extent) return Status::OK();
  std::shared_ptr<const FileReader> reader;
  VSST_TRY(store.reader(table.backing->number, reader));
  auto made = std::make_shared<Table>(table);
  made->number = versions.take_number();
  made->bounds = *extent;
  if (store.options().bug != Bug::remnant_keeps_parent_size) {
    made->bytes = reader->estimate_bytes(*extent, table.backing->bytes);
  }
  ++made->splits;
  if (store.options().bug == Bug::remnant_seqnums_zero) {
    made->smallest_sequence = made->largest_sequence = {};
  }
  remnant = std::move(made);
  return Status::OK();
}

Status cut_table(TableStore& store, VersionSet& versions, const Table& table, std::size_t level,
                 const Span& span, Draft& draft) {
  const Options& options = store.options();
  bool survives = false;
  for (const Span& side :
       {Span{table.bounds.begin, span.begin}, Span{span.end, table.bounds.end}}) {
    TablePointer remnant;
    VSST_TRY(make_remnant(store, versions, table, side, remnant));
    if (!remnant) continue;
    insert_table(draft.levels, level, std::move(remnant));
    survives = true;
  }
  if (!survives) {
    options.notice("excise-dropped-whole-table");
    return Status::OK();
  }
  if (level == 0) options.notice("excise-cut-level0-table");
  if (table.is_virtual()) options.notice("virtual-table-cut-again");
  if (!table.is_virtual() || options.bug == Bug::backing_announced_twice) {
    draft.announced.push_back(table.backing);
  }
  return Status::OK();
}

}  // namespace

Status cut_level(TableStore& store, VersionSet& versions, std::size_t level, const Span& span,
                 Draft& draft) {
  Level& tables = draft.levels[level];
  Level cut;
  if (level == 0) {
    const auto is_cut = [&](const TablePointer& table) { return table->bounds.overlaps(span); };
    std::copy_if(tables.begin(), tables.end(), std::back_inserter(cut), is_cut);
    std::erase_if(tables, is_cut);
  } else {
    const auto run = overlapping(tables, span);
    cut.assign(run.begin(), run.end());
    const auto first = tables.begin() + (run.data() - tables.data());
    tables.erase(first, first + std::ssize(run));
  }
  for (const TablePointer& table : cut) {
    VSST_TRY(cut_table(store, versions, *table, level, span, draft));
  }
  return Status::OK();
}

}  // namespace reclaimsim::vsst
