#include "impl/om/compaction/delta.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "impl/om/compaction/dag.h"
#include "impl/om/state/node.h"

namespace reclaimsim::om::impl {
namespace {

using store::TableFile;

FileSet original_files(const Side& side, Table table, const std::vector<TableFile>& present) {
  FileSet files;
  if (!side.data.sst_files) {
    for (const TableFile& file : present) files.insert(file.number);
  } else if (const auto listed = side.data.sst_files->find(table_name(table));
             listed != side.data.sst_files->end()) {
    files.insert(listed->second.begin(), listed->second.end());
  }
  return files;
}

// A checkpoint keeps its files' numbers, so only files of one number can share an inode.
void add_unshared(const store::TableFiles& inodes, const std::vector<TableFile>& files,
                  const std::vector<TableFile>& others, std::vector<std::string>& paths) {
  std::map<store::FileNumber, const std::string*> other_paths;
  for (const TableFile& other : others) other_paths.emplace(other.number, &other.path);
  for (const TableFile& file : files) {
    const auto other = other_paths.find(file.number);
    if (other == other_paths.end() || !inodes.same_inode(file.path, *other->second)) {
      paths.push_back(file.path);
    }
  }
}

}  // namespace

Candidates candidate_files(const Node& node, Table table, const Side& older, const Side& newer) {
  const store::TableFiles& files = *newer.database.table_files();
  const std::vector<TableFile> old_files = older.database.table_files()->list(table);
  const std::vector<TableFile> new_files = files.list(table);

  const bool lineage_known =
      !newer.data.compacted() && (older.data.sst_files || !older.data.compacted());
  if (lineage_known) {
    const FileSet new_originals = original_files(newer, table, new_files);
    if (const std::optional<FileSet> written = files_written_between(
            node, table, original_files(older, table, old_files), new_originals, newer.snapshot)) {
      Candidates candidates{.route = Route::dag};
      // An original that the snapshot no longer has was filtered out, as another bucket's.
      for (const TableFile& file : new_files) {
        if (written->contains(file.number)) candidates.paths.push_back(file.path);
      }
      for (const store::FileNumber file : *written) {
        if (!new_originals.contains(file)) candidates.paths.push_back(backup_path(file));
      }
      return candidates;
    }
  }
  const bool compacted = older.data.compacted() && newer.data.compacted();
  Candidates candidates{.route = compacted ? Route::compacted : Route::full};
  add_unshared(files, old_files, new_files, candidates.paths);
  add_unshared(files, new_files, old_files, candidates.paths);
  return candidates;
}

void visit_candidate_rows(const Node& node, Table table, const std::string& prefix,
                          const Side& older, const Side& newer, const Candidates& candidates,
                          const ChangeVisitor& visit) {
  using KeyCursorPointer = std::unique_ptr<store::KeyCursor>;
  std::vector<KeyCursorPointer> heap;
  for (const std::string& path : candidates.paths) {
    store::FileKeys keys = newer.database.table_files()->read_keys(path, prefix);
    const bool has_tombstones = keys.tombstones->key().has_value();
    if (!keys.puts->key() && has_tombstones) {
      node.probe(probe::kTombstoneOnlyFile);
      if (node.planted(Bug::tombstone_only_sst_skipped)) keys.tombstones.reset();
    }
    const std::size_t cursors = heap.size();
    if (keys.puts->key()) heap.push_back(std::move(keys.puts));
    if (keys.tombstones && keys.tombstones->key()) heap.push_back(std::move(keys.tombstones));
    if (heap.size() == cursors) {
      node.remark(newer.snapshot, "took no key from {}, which has no put and {} of the bucket, for",
                  path, has_tombstones ? "only tombstones" : "no tombstone");
    }
  }

  const auto later = [](const KeyCursorPointer& one, const KeyCursorPointer& other) {
    return one->key() > other->key();
  };
  std::make_heap(heap.begin(), heap.end(), later);
  std::string row;
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), later);
    store::KeyCursor& least = *heap.back();
    if (least.key() != row) {
      row = *least.key();
      visit(row, older.database.get(table, row), newer.database.get(table, row));
    }
    least.next();
    if (least.key()) {
      std::push_heap(heap.begin(), heap.end(), later);
    } else {
      heap.pop_back();
    }
  }
}

void visit_changed_rows(const Node& node, Table table, const std::string& prefix, const Side& older,
                        const Side& newer, const Candidates& candidates,
                        const ChangeVisitor& visit) {
  visit_candidate_rows(node, table, prefix, older, newer, candidates,
                       [&](std::string_view row, const auto& was, const auto& is) {
                         if (was != is) visit(row, was, is);
                       });
}

}  // namespace reclaimsim::om::impl
