#include "impl/om/compaction/rebuild.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "impl/om/compaction/delta.h"
#include "impl/om/compaction/tiny_files.h"
#include "impl/om/keys/buckets.h"
#include "impl/om/state/node.h"
#include "impl/om/state/stores.h"

namespace reclaimsim::om::impl {
namespace {

Bucket bucket_of(const Node& node, SnapshotId snapshot) {
  return Bucket::find(node.rows(), node.chain.find(snapshot)->bucket).value();
}

store::Database& open_work(Node& node) {
  return node.storage->open(work_path(), store::Access::write);
}

std::string work_file(Table table) {
  return fmt::format("{}/{}.sst", kWorkDirectory, table_name(table));
}

}  // namespace

std::string work_path() { return std::string(kWorkDirectory) + "/om.db"; }

void filter_sst_files(Node& node, SnapshotId snapshot) {
  const Bucket bucket = bucket_of(node, snapshot);
  store::TableFiles& files = *open_snapshot(node, snapshot, store::Access::write).table_files();
  LocalData data = node.stores.local_data.at(snapshot);
  // The DAG knows the checkpoint by the files that it was made with, so list them before any goes.
  if (!data.sst_files) {
    data.sst_files.emplace();
    for (const Table table : kObjectTables) {
      std::vector<store::FileNumber>& numbers = (*data.sst_files)[table_name(table)];
      for (const store::TableFile& file : files.list(table)) numbers.push_back(file.number);
    }
    save_local_data(node, snapshot, data);
  }
  for (const Table table : kObjectTables) {
    const std::size_t before = files.list(table).size();
    if (before == 0) continue;
    files.drop_files_outside(table, bucket.prefix(table));
    if (files.list(table).size() < before) node.probe(probe::kSstFilesFiltered);
  }
  data.sst_filtered = true;
  save_local_data(node, snapshot, data);
}

void trim_to_bucket(Node& node, const Compactor& job) {
  const Bucket bucket = bucket_of(node, job.snapshot);
  store::TableFiles& files = *open_work(node).table_files();
  for (const Table table : kObjectTables) {
    if (files.list(table).empty()) continue;
    files.erase_rows_outside(table, bucket.prefix(table));
    if (node.options.force_first_compaction) files.compact(table, {});
  }
}

void write_deltas(Node& node, Compactor& job) {
  const Bucket bucket = bucket_of(node, job.snapshot);
  const Side base{open_work(node), job.base_data};
  const Side snapshot{open_snapshot(node, job.snapshot), node.stores.local_data.at(job.snapshot),
                      job.snapshot};
  for (const Table table : kObjectTables) {
    if ((table == kKeyTable) != (bucket.layout() == Layout::flat)) continue;
    const Candidates candidates = candidate_files(node, table, base, snapshot);
    if (snapshot.data.compacted() && candidates.paths.size() == 1 &&
        node.planted(Bug::defrag_ingests_raw_delta)) {
      job.deltas.push_back({table, candidates.paths.front()});
      node.remark(job.snapshot, "took {} as it is for the delta file of", candidates.paths.front());
      continue;
    }
    const auto writer = base.database.table_files()->writer(table, work_file(table));
    std::size_t changed = 0;
    std::size_t puts = 0;
    std::size_t tombstones = 0;
    const auto visit_rows = node.planted(Bug::compaction_copies_unchanged_rows)
                                ? visit_candidate_rows
                                : visit_changed_rows;
    visit_rows(node, table, bucket.prefix(table), base, snapshot, candidates,
               [&](std::string_view row, const std::optional<std::string>& /*was*/,
                   const std::optional<std::string>& is) {
                 ++changed;
                 if (!is && node.planted(Bug::compaction_omits_tombstones)) return;
                 ++(is ? puts : tombstones);
                 writer->add(row, is);
               });
    if (changed > 0) {
      node.remark(job.snapshot,
                  "found {} changed row(s) in {}, and wrote {} put(s) and {} tombstone(s) into the "
                  "delta file of",
                  changed, table_name(table), puts, tombstones);
    }
    if (writer->finish()) job.deltas.push_back({table, work_file(table)});
  }
}

void ingest_deltas(Node& node, Compactor& job) {
  for (const DeltaFile& delta : std::exchange(job.deltas, {})) {
    store::TableFiles& files = *open_work(node).table_files();
    files.ingest(delta.table, delta.path);
    merge_tiny_files(files, delta.table, kManyFiles);
  }
}

void replace_other_tables(Node& node, const Compactor& job) {
  const Bucket bucket = bucket_of(node, job.snapshot);
  // Only a database opened for writing has every table open.
  const store::Database& snapshot = open_snapshot(node, job.snapshot, store::Access::write);
  store::TableFiles& files = *open_work(node).table_files();
  std::size_t dead_rows = 0;
  for (std::size_t position = 0; position < kTableCount; ++position) {
    const auto table = static_cast<Table>(position);
    if (std::find(kObjectTables.begin(), kObjectTables.end(), table) != kObjectTables.end())
      continue;
    if (!files.list(table).empty()) files.truncate(table);
    const auto writer = files.writer(table, work_file(table));
    snapshot.scan(table, bucket.prefix(table), {},
                  [&](std::string_view row, std::string_view value) {
                    writer->add(row, value);
                    dead_rows += table == kDeletedTable ? 1 : 0;
                    return true;
                  });
    if (writer->finish()) files.ingest(table, work_file(table));
  }
  node.remark(job.snapshot, "copied {} row(s) of deletedTable into the new copy of", dead_rows);
  // Nothing may be left in the write-ahead log alone: it is not synced, and diffs read only files.
  files.flush_memtables();
}

void clear_work_directory(Node& node) {
  for (const std::string& name : node.storage->list(kWorkDirectory)) {
    node.remove_file(std::string(kWorkDirectory) + '/' + name);
  }
}

}  // namespace reclaimsim::om::impl
