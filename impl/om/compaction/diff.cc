#include "impl/om/compaction/diff.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "impl/om/compaction/delta.h"
#include "impl/om/keys/reads.h"
#include "impl/om/state/node.h"
#include "impl/om/state/stores.h"

namespace reclaimsim::om::impl {
namespace {

// One snapshot's half of the changed rows.
class ChangedObjects {
 public:
  struct Changed {
    std::string row;
    ObjectId parent;
    Object object;
  };

  ChangedObjects(const Rows& rows, const Bucket& bucket) : bucket_(bucket) {
    if (bucket.layout() == Layout::flat) return;
    rows.each<proto::DirectoryInfo>(kDirectoryTable, bucket.prefix(kDirectoryTable),
                                    [&](std::string_view, const proto::DirectoryInfo& directory) {
                                      directories_.emplace(ObjectId{directory.object_id()},
                                                           directory);
                                    });
  }

  // None for a directory that is not there, or lies under a deleted one.
  [[nodiscard]] std::optional<std::string> path_of(ObjectId directory) const {
    std::string path;
    while (directory != bucket_.id()) {
      const auto found = directories_.find(directory);
      if (found == directories_.end()) return std::nullopt;
      path.insert(0, found->second.name() + '/');
      directory = ObjectId{found->second.parent_id()};
    }
    return path;
  }

  void add(Table table, std::string_view row, const std::optional<std::string>& bytes) {
    if (!bytes) return;
    if (table == kDirectoryTable) {
      const auto directory = parse<proto::DirectoryInfo>(*bytes);
      return add(directory.object_id(), row, directory.parent_id(), {directory.name() + '/'});
    }
    const auto key = parse<proto::KeyInfo>(*bytes);
    add(key.object_id(), row, key.parent_id(), to_object(key.key_name(), key));
  }

  [[nodiscard]] const std::map<ObjectId, Changed>& objects() const { return objects_; }

 private:
  void add(std::uint64_t id, std::string_view row, std::uint64_t parent, Object object) {
    const std::optional<std::string> above = path_of(ObjectId{parent});
    if (!above) return;
    object.path.insert(0, *above);
    objects_.emplace(ObjectId{id}, Changed{std::string(row), ObjectId{parent}, std::move(object)});
  }

  const Bucket& bucket_;
  std::map<ObjectId, proto::DirectoryInfo> directories_;
  std::map<ObjectId, Changed> objects_;
};

// For a storage without SST files.
void compare_every_row(Table table, const std::string& prefix, const Side& older, const Side& newer,
                       const ChangeVisitor& visit) {
  older.database.scan(table, prefix, {}, [&](std::string_view row, std::string_view was) {
    const std::optional<std::string> is = newer.database.get(table, row);
    if (is != was) visit(row, std::string(was), is);
    return true;
  });
  newer.database.scan(table, prefix, {}, [&](std::string_view row, std::string_view is) {
    if (!older.database.get(table, row)) visit(row, std::nullopt, std::string(is));
    return true;
  });
}

void collect_changes(Node& node, const Bucket& bucket, const Side& older, const Side& newer,
                     ChangedObjects& old_half, ChangedObjects& new_half) {
  for (const Table table : kObjectTables) {
    if ((table == kKeyTable) != (bucket.layout() == Layout::flat)) continue;
    const auto visit = [&](std::string_view row, const std::optional<std::string>& was,
                           const std::optional<std::string>& is) {
      old_half.add(table, row, was);
      new_half.add(table, row, is);
    };
    if (newer.database.table_files() == nullptr) {
      compare_every_row(table, bucket.prefix(table), older, newer, visit);
      continue;
    }
    const Candidates candidates = candidate_files(node, table, older, newer);
    constexpr std::array kRouteProbes = {probe::kDiffCompacted, probe::kDiffByDag,
                                         probe::kDiffInFull};
    node.probe(kRouteProbes.at(raw(candidates.route)));
    constexpr std::array kRouteWords = {"as two compacted snapshots", "through the DAG", "in full"};
    node.remark(newer.snapshot,
                "compared {} {}, with {} candidate file(s), for the diff that ends at",
                table_name(table), kRouteWords.at(raw(candidates.route)), candidates.paths.size());
    visit_changed_rows(node, table, bucket.prefix(table), older, newer, candidates, visit);
  }
}

bool precedes(const SnapshotChain& chain, SnapshotId one, SnapshotId other) {
  const Snapshot* snapshot = chain.find(other);
  while (snapshot != nullptr && snapshot->id != one) snapshot = chain.find(snapshot->path_previous);
  return snapshot != nullptr;
}

}  // namespace

Page<Difference> diff_snapshots(Node& node, const Bucket& bucket, SnapshotId from, SnapshotId to) {
  if (!precedes(node.chain, from, to)) return {Status::invalid_request};
  const Side source{open_snapshot(node, from), node.stores.local_data.at(from), from};
  const Side target{open_snapshot(node, to), node.stores.local_data.at(to), to};
  ChangedObjects before(Rows(source.database), bucket);
  ChangedObjects after(Rows(target.database), bucket);
  collect_changes(node, bucket, source, target, before, after);

  using Kind = Difference::Kind;
  std::vector<Difference> report;
  for (const auto& [id, was] : before.objects()) {
    const auto found = after.objects().find(id);
    if (found == after.objects().end()) {
      if (after.path_of(was.parent)) report.push_back({Kind::deleted, was.object.path});
      continue;
    }
    const ChangedObjects::Changed& is = found->second;
    if (is.row != was.row) report.push_back({Kind::renamed, was.object.path, is.object.path});
    const bool touched = is.row == was.row && bucket.layout() == Layout::directories &&
                         is.object.path.ends_with('/');
    if (touched || is.object.blocks != was.object.blocks || is.object.tag != was.object.tag) {
      report.push_back({Kind::modified, was.object.path});
    }
  }
  for (const auto& [id, is] : after.objects()) {
    if (!before.objects().contains(id)) report.push_back({Kind::created, is.object.path});
  }
  std::sort(report.begin(), report.end(), [](const Difference& one, const Difference& other) {
    return std::tie(one.kind, one.path) < std::tie(other.kind, other.path);
  });
  return {.items = std::move(report)};
}

}  // namespace reclaimsim::om::impl
