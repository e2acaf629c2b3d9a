// Our store's part of a state of `explore`. SST files count by their entries, because their bytes
// differ between runs.
#include <rocksdb/env.h>

#include "properties/vsst/own/own_target.h"
#include "reclaimsim/kit/fingerprint.h"

namespace reclaimsim::vsst {
namespace {

template <typename Entries>
void add_data(Hasher& hasher, const Entries& entries, const std::vector<RangeDelete>& ranges) {
  hasher.add(entries.size());
  for (const Entry& entry : entries) hasher.add(encode_key(entry) + encode_value(entry));
  hasher.add(ranges.size());
  for (const RangeDelete& range : ranges) hasher.add(encode_range_delete(range));
}

void add_view(Hasher& hasher, const ReadView& view) {
  hasher.add(raw(view.sequence));
  add_data(hasher, view.memtable->entries(), view.memtable->range_deletes());
}

void add_stored_data(Hasher& hasher, const Db& db) {
  const Directory& directory = db.tables().directory();
  std::string manifest;
  if (rocksdb::ReadFileToString(db.tables().options().env, directory.manifest_path(), &manifest)
          .ok()) {
    hasher.add(manifest);
  }
  std::vector<NumberedFile> files;
  if (!directory.list(files).ok()) return;
  for (const NumberedFile& file : files) {
    if (file.kind != NumberedFile::Kind::table) continue;
    const FileContents contents = read_whole_file(db.tables().format(), file.number);
    add_data(hasher, contents.entries, contents.range_deletes);
  }
}

void add_background_work(Hasher& hasher, const Db& db) {
  for (const NumberedFile& file : db.retired().obsolete) hasher.add(file.name());
  const std::optional<Compaction>& compaction = db.compaction();
  if (!compaction) return;
  kit::hash_all(hasher, compaction->plan.move, compaction->plan.output_level, compaction->unwritten,
                compaction->snapshots);
  hasher.add(encode_whole_version(compaction->version->levels(), {}));
}

}  // namespace

bool OwnTarget::fingerprint(Hasher& hasher) const {
  if (!db_) return true;
  hasher.add(raw(db_->counters().next_number));
  add_view(hasher, db_->latest());
  for (const auto& [name, iterator] : iterators_) add_view(hasher, iterator->view());
  for (const auto& [name, snapshot] : snapshots_) {
    hasher.add(raw(snapshot->sequence));
    if (snapshot->pinned) add_view(hasher, *snapshot->pinned);
  }
  visit_references([&](std::string_view holder, const Table& table, std::size_t level) {
    kit::hash_all(hasher, holder, level, table.bounds, table.number, table.backing->number,
                  table.backing->references, table.smallest_sequence, table.largest_sequence);
  });
  for (const PreparedIngestion& prepared : prepared_) {
    kit::hash_all(hasher, prepared.excise);
    for (const auto& [name, snapshot] : snapshots_) {
      hasher.add(snapshot->serial < prepared.snapshots_before ? "before" : "after");
    }
  }
  claims_.fingerprint(hasher);
  add_background_work(hasher, *db_);
  disk_.fingerprint(hasher, /*with_bytes=*/false);
  add_stored_data(hasher, *db_);
  return true;
}

}  // namespace reclaimsim::vsst
