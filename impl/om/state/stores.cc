#include "impl/om/state/stores.h"

#include <algorithm>
#include <set>

namespace reclaimsim::om::impl {

std::string snapshot_path(const Node& node, SnapshotId id) {
  const auto data = node.stores.local_data.find(id);
  return database_path(id, data == node.stores.local_data.end()
                               ? Milliseconds{}
                               : data->second.last_compaction_time);
}

void load_local_data(Node& node, SnapshotId id) {
  const std::string path = local_data_path(id);
  const std::optional<std::string> yaml = node.storage->read_file(path);
  // Most files are still as they were made, and parsing is a good part of start-up.
  static const std::string kFresh = print_local_data({});
  node.stores.local_data[id] =
      yaml && *yaml != kFresh ? parse_local_data(*yaml, path) : LocalData();
}

void save_local_data(Node& node, SnapshotId id, const LocalData& data) {
  node.storage->replace_file(local_data_path(id), print_local_data(data));
  node.stores.local_data[id] = data;
}

void mark_for_compaction(Node& node, SnapshotId id) {
  const auto found = node.stores.local_data.find(id);
  if (found == node.stores.local_data.end() || found->second.needs_compaction) return;
  LocalData data = found->second;
  data.needs_compaction = true;
  save_local_data(node, id, data);
}

store::Database& open_snapshot(Node& node, SnapshotId id, store::Access access) {
  ++node.counters.snapshot_lookups;
  std::erase(node.stores.open, id);
  node.stores.open.push_back(id);
  return node.storage->open(snapshot_path(node, id), access);
}

Rows stored_rows(Node& node, StoreId store) {
  return Rows(store ? open_snapshot(node, *store) : node.active());
}

void trim_snapshot_cache(Node& node) {
  std::vector<SnapshotId>& open = node.stores.open;
  for (auto id = open.begin(); open.size() > node.options.open_snapshots && id != open.end();) {
    if (has_readers(node, *id)) {
      ++id;
      continue;
    }
    node.probe(probe::kSnapshotEvicted);
    if (!node.planted(Bug::evicted_snapshot_stays_open))
      node.storage->close(snapshot_path(node, *id));
    id = open.erase(id);
  }
}

bool has_readers(const Node& node, SnapshotId id) {
  const std::vector<SnapshotId>& readers = node.stores.readers;
  return std::find(readers.begin(), readers.end(), id) != readers.end();
}

// On replay the snapshot may be there already, perhaps with later changes, perhaps compacted.
void create_snapshot_files(Node& node, SnapshotId id) {
  load_local_data(node, id);
  const std::string path = snapshot_path(node, id);
  if (node.storage->exists(path)) {
    node.probe(probe::kCheckpointReused);
  } else {
    node.environment->begin_checkpoint();
    node.storage->checkpoint(kActivePath, path);
    node.environment->end_checkpoint();
    node.remark(
        id,
        "had committed transactions up to {} when it cut, for transaction {}, the checkpoint of",
        raw(node.flushed), raw(id));
  }
  if (!node.storage->exists(local_data_path(id))) save_local_data(node, id, {});
}

// The YAML goes last: while it is there, replay can tell which directory to remove.
void remove_snapshot_files(Node& node, SnapshotId id) {
  node.remove_file(snapshot_path(node, id));
  node.remove_file(local_data_path(id));
  node.stores.local_data.erase(id);
  std::erase(node.stores.open, id);
}

void remove_stray_snapshot_files(Node& node) {
  std::set<std::string> wanted;
  for (const auto& [id, snapshot] : node.chain.snapshots) {
    const std::string path = snapshot_path(node, id);
    // What looks stray may then be the only copy, as when a compacted snapshot's YAML is lost.
    if (!node.storage->exists(path)) {
      throw store::StoreError("snapshot " + snapshot.name + " has no database at " + path);
    }
    wanted.insert({path, local_data_path(id)});
  }
  for (const char* directory : {kCheckpointDirectory, kCompactedDirectory, kWorkDirectory}) {
    for (const std::string& name : node.storage->list(directory)) {
      const std::string path = std::string(directory) + '/' + name;
      if (wanted.contains(path)) continue;
      node.probe(probe::kStrayFileRemoved);
      node.remove_file(path);
    }
  }
}

}  // namespace reclaimsim::om::impl
