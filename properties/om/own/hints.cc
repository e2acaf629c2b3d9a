#include <algorithm>

#include "properties/om/own/own_target.h"

namespace reclaimsim::om {
namespace {

template <typename Wanted>
bool any_snapshot(const impl::Node& node, const Wanted& wanted) {
  return std::ranges::any_of(node.chain.snapshots,
                             [&](const auto& each) { return wanted(each.second); });
}

}  // namespace

bool OwnTarget::is_midway(Service service) const { return server->is_midway(to_impl(service)); }

std::string_view OwnTarget::waits_after(Service service) const {
  const impl::Services& services = server->services();
  const std::uint64_t next =
      ordinal((service == Service::key_gc ? services.key_gc : services.deep_clean).phase);
  return next == 0 ? "" : steps_of(service)[next - 1];
}

bool OwnTarget::may_have_work(Service service) const {
  if (is_midway(service)) return true;
  switch (service) {
    case Service::deep_clean:
      return any_snapshot(node(), [](const impl::Snapshot& each) {
        return !each.deleted && each.directories_cleaned && !each.deep_cleaned;
      });
    case Service::dir_gc:
      return node().rows().any(impl::kDeletedDirectoryTable, {}) ||
             any_snapshot(node(),
                          [](const impl::Snapshot& each) { return !each.directories_cleaned; });
    case Service::snapshot_gc:
      return unpurged() > 0;
    case Service::compaction:
      return own_disk && options.compact_snapshots &&
             any_snapshot(node(), [&](const impl::Snapshot& each) {
               const auto data = node().stores.local_data.find(each.id);
               return !each.deleted &&
                      (data == node().stores.local_data.end() || data->second.needs_compaction);
             });
    default:
      return true;
  }
}

std::size_t OwnTarget::unpurged() const {
  return static_cast<std::size_t>(std::ranges::count_if(
      node().chain.snapshots, [](const auto& each) { return each.second.deleted; }));
}

bool OwnTarget::awaits_deep_clean() const {
  return any_snapshot(
      node(), [](const impl::Snapshot& each) { return !each.deleted && !each.deep_cleaned; });
}

bool OwnTarget::holds_decisions() const {
  const impl::Services& services = server->services();
  return !services.key_gc.reclaimable.empty() || !services.deep_clean.reclaimable.empty() ||
         services.dir_gc.phase == impl::DirGc::Phase::apply;
}

bool OwnTarget::needs_rocksdb_compaction() const {
  constexpr std::size_t kMostFiles = 12;
  // Every flush of the memtables adds a file to this table.
  const store::TableFiles* files = node().active().table_files();
  return files != nullptr && files->list(impl::kTransactionInfoTable).size() >= kMostFiles;
}

std::optional<Hints::Vicinity> OwnTarget::vicinity(Service service, std::string_view bucket) const {
  const impl::Services& services = server->services();
  impl::StoreId store;
  if (service == Service::deep_clean) store = services.deep_clean.pass.stamp.store;
  if (service == Service::dir_gc) store = services.dir_gc.pass.stamp.store;
  if (service == Service::compaction) store = services.compactor.snapshot;
  if (service == Service::snapshot_gc) store = services.snapshot_gc.snapshot;
  const auto named = [&](impl::StoreId id) -> std::optional<SnapshotName> {
    const impl::Snapshot* snapshot = node().chain.find(id);
    if (snapshot == nullptr || snapshot->deleted) return std::nullopt;
    return SnapshotName{snapshot->bucket, snapshot->name};
  };
  return Vicinity{named(store), named(node().chain.previous(store, bucket))};
}

}  // namespace reclaimsim::om
