#include "impl/om/compaction/dag.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <memory>

#include "impl/om/state/stores.h"
#include "impl/om/tables/compaction_log.h"

namespace reclaimsim::om::impl {
namespace {

constexpr std::size_t kMostRecordedCompactions = 1000;

// File numbers only rise, so rows sort by age. No two compactions share an input.
std::string compaction_row(const store::Compaction& compaction) {
  store::FileNumber newest = {};
  for (const auto* files : {&compaction.inputs, &compaction.outputs}) {
    for (const store::FileNumber file : *files) newest = std::max(newest, file);
  }
  return fmt::format("{:020}-{:020}", raw(newest), raw(compaction.inputs.front()));
}

using Consumers = std::map<store::FileNumber, std::shared_ptr<const store::Compaction>>;

Consumers consumers_of_files(const Node& node, Table table) {
  Consumers consumers;
  for (store::Compaction& compaction : logged_compactions(node.active())) {
    if (compaction.column != table) continue;
    const auto shared = std::make_shared<const store::Compaction>(std::move(compaction));
    for (const store::FileNumber input : shared->inputs) consumers[input] = shared;
  }
  return consumers;
}

std::optional<SnapshotId> oldest_start_of_a_walk(const Node& node) {
  const auto& on_disk = node.stores.local_data;
  for (const auto& [id, data] : on_disk) {
    const Snapshot* snapshot = node.chain.find(id);
    if (snapshot == nullptr) continue;
    const auto next = snapshot->path_next ? on_disk.find(*snapshot->path_next) : on_disk.end();
    if (next == on_disk.end() || !next->second.compacted()) return id;
  }
  return std::nullopt;
}

store::FileNumber newest_original_file(const Node& node, SnapshotId snapshot) {
  store::FileNumber newest = {};
  if (const std::optional<FileLists>& lists = node.stores.local_data.at(snapshot).sst_files) {
    for (const auto& [table, files] : *lists) {
      for (const store::FileNumber file : files) newest = std::max(newest, file);
    }
    return newest;
  }
  const auto checkpoint = node.storage->peek(snapshot_path(node, snapshot));
  for (const Table table : kObjectTables) {
    for (const store::TableFile& file : checkpoint->table_files()->list(table))
      newest = std::max(newest, file.number);
  }
  return newest;
}

}  // namespace

std::string backup_path(store::FileNumber file) {
  return std::string(kBackupDirectory) + '/' + store::file_name(file);
}

void record_compactions(Node& node) {
  store::TableFiles* files = node.active().table_files();
  if (files == nullptr) return;
  store::Batch rows;
  for (const store::Compaction& compaction : files->take_compactions()) {
    rows.push_back({kCompactionLogTable, compaction_row(compaction),
                    encode_compaction(compaction, node.environment->now())});
  }
  if (rows.empty()) return;
  node.active(store::Access::write).write(rows);
  prune_dag(node, kMostRecordedCompactions);
  prune_dag_behind_snapshots(node);
}

std::size_t prune_dag(Node& node, std::size_t keep) {
  store::Batch deletions;
  node.active().scan(kCompactionLogTable, {}, {}, [&](std::string_view row, std::string_view) {
    deletions.push_back({kCompactionLogTable, std::string(row), {}});
    return true;
  });
  if (deletions.size() <= keep) return 0;
  deletions.erase(deletions.end() - static_cast<std::ptrdiff_t>(keep), deletions.end());
  node.active(store::Access::write).write(deletions);
  remove_stray_backups(node);
  return deletions.size();
}

void prune_dag_behind_snapshots(Node& node) {
  if (!Rows(node.active()).any(kCompactionLogTable, {})) return;
  std::size_t later = 0;
  if (const std::optional<SnapshotId> start = oldest_start_of_a_walk(node)) {
    node.active().scan(kCompactionLogTable, {},
                       fmt::format("{:020}", raw(newest_original_file(node, *start)) + 1),
                       [&](std::string_view, std::string_view) { return ++later > 0; });
  } else if (node.planted(Bug::backups_outlive_snapshots)) {
    return;
  }
  prune_dag(node, later);
}

void remove_stray_backups(Node& node) {
  const std::vector<std::string> names = node.storage->list(kBackupDirectory);
  if (names.empty()) return;
  std::set<std::string> wanted;
  for (const store::Compaction& compaction : logged_compactions(node.active())) {
    for (const store::FileNumber input : compaction.inputs) wanted.insert(store::file_name(input));
  }
  for (const std::string& name : names) {
    if (!wanted.contains(name)) node.remove_file(std::string(kBackupDirectory) + '/' + name);
  }
}

// Walks forwards from the older files. Walking back from the newer ones would miss a compaction in
// which a key and its tombstone cancelled out and left no file.
std::optional<FileSet> files_written_between(const Node& node, Table table, const FileSet& older,
                                             const FileSet& newer, SnapshotId newer_snapshot) {
  const Consumers consumers = consumers_of_files(node, table);
  FileSet derived = older;  // files that hold nothing but what `older` and `written` hold
  FileSet written = newer;
  std::vector<store::FileNumber> unvisited(older.begin(), older.end());
  bool whole = true;
  bool crossed_a_compaction = false;
  while (!unvisited.empty()) {
    const store::FileNumber file = unvisited.back();
    unvisited.pop_back();
    if (newer.contains(file)) continue;
    const auto consumer = consumers.find(file);
    if (consumer == consumers.end()) {
      whole = false;
      node.remark(newer_snapshot,
                  "found in the DAG no compaction that consumed {}, which is gone from",
                  store::file_name(file));
      continue;
    }
    crossed_a_compaction = true;
    written.insert(consumer->second->inputs.begin(), consumer->second->inputs.end());
    for (const store::FileNumber output : consumer->second->outputs) {
      if (derived.insert(output).second) unvisited.push_back(output);
    }
  }
  std::erase_if(written, [&](store::FileNumber file) { return derived.contains(file); });
  for (const store::FileNumber file : written) {
    whole = whole && (newer.contains(file) || node.storage->exists(backup_path(file)));
  }
  if (!whole && (written.empty() || !node.planted(Bug::partial_lineage_trusted)))
    return std::nullopt;
  if (crossed_a_compaction) node.probe(probe::kDagCrossesCompaction);
  return written;
}

}  // namespace reclaimsim::om::impl
