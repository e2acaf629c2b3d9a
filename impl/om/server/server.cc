#include "impl/om/server/server.h"

#include <algorithm>
#include <utility>

#include "impl/om/compaction/dag.h"
#include "impl/om/compaction/diff.h"
#include "impl/om/keys/reads.h"
#include "impl/om/multipart/reads.h"
#include "impl/om/snapshots/lifecycle.h"
#include "impl/om/state/stores.h"

namespace reclaimsim::om::impl {

store::RocksOptions rocks_options(std::string root) {
  return {.root = std::move(root), .columns = table_specs(), .backup_directory = kBackupDirectory};
}

Server::Server(const Options& options, std::unique_ptr<store::Storage> storage,
               Environment& environment)
    : node_{{.options = options}, std::move(storage), &environment} {
  recover(node_);
  trim_snapshot_cache(node_);
}

std::unique_ptr<Server> Server::clone(Environment& environment) const {
  std::unique_ptr<store::Storage> storage = node_.storage->clone();
  if (!storage) return nullptr;
  const NodeState& state = node_;
  return std::unique_ptr<Server>(
      new Server(Node{state, std::move(storage), &environment}, services_));
}

Reply Server::submit(Request request) { return impl::submit(node_, std::move(request)); }

std::size_t Server::flush(std::size_t most) {
  const std::size_t count = impl::flush(node_, most);
  trim_snapshot_cache(node_);
  return count;
}

TxIndex Server::sync() {
  node_.active(store::Access::write).sync();
  return node_.flushed;
}

std::optional<SnapshotId> Server::readable_snapshot(const std::string& bucket,
                                                    const std::string& name) {
  const std::optional<SnapshotId> id = find_active_snapshot(node_.rows(), bucket, name);
  if (!id) return std::nullopt;
  if (!node_.stores.local_data.contains(*id)) {
    const auto creation = std::find_if(node_.staged.begin(), node_.staged.end(),
                                       [&](const auto& staged) { return staged->creates == id; });
    impl::flush(node_, static_cast<std::size_t>(creation - node_.staged.begin()) + 1);
  }
  if (node_.stores.cache_locked == id) node_.probe(probe::kReadWaitsForSwap);
  while (node_.stores.cache_locked == id) step_compaction(node_, services_.compactor);
  return id;
}

template <typename Read>
Page<Object> Server::read(const std::string& bucket, const std::string& snapshot,
                          const Read& reading) {
  const std::optional<Bucket> found = Bucket::find(node_.rows(), bucket);
  if (!found) return {Status::no_such_bucket};
  if (snapshot.empty()) return reading(node_.rows(), *found);
  const std::optional<SnapshotId> id = readable_snapshot(bucket, snapshot);
  if (!id) return {Status::no_such_snapshot};
  Page<Object> page = reading(stored_rows(node_, id), *found);
  trim_snapshot_cache(node_);
  return page;
}

Page<Object> Server::get(const std::string& bucket, const std::string& snapshot,
                         std::string_view path) {
  return read(bucket, snapshot,
              [&](const Rows& rows, const Bucket& found) { return get_object(rows, found, path); });
}

Page<Object> Server::list(const std::string& bucket, const std::string& snapshot,
                          const ListQuery& query) {
  return read(bucket, snapshot, [&](const Rows& rows, const Bucket& found) {
    const bool uncached = snapshot.empty() && node_.planted(Bug::listing_misses_cache);
    return list_objects(uncached ? Rows(node_.active()) : rows, found, query, node_.options.bug);
  });
}

Page<Difference> Server::diff(const std::string& bucket, const std::string& from,
                              const std::string& to) {
  const std::optional<Bucket> found = Bucket::find(node_.rows(), bucket);
  if (!found) return {Status::no_such_bucket};
  const std::optional<SnapshotId> source = readable_snapshot(bucket, from);
  const std::optional<SnapshotId> target = readable_snapshot(bucket, to);
  if (!source || !target) return {Status::no_such_snapshot};
  Page<Difference> page = diff_snapshots(node_, *found, *source, *target);
  trim_snapshot_cache(node_);
  return page;
}

Page<ListedPart> Server::list_parts(const Upload& upload, std::uint32_t after,
                                    std::size_t most) const {
  return impl::list_parts(node_, upload, after, most);
}

Page<Upload> Server::list_uploads(const std::string& bucket, const ListQuery& query,
                                  const std::string& after_id) const {
  return impl::list_uploads(node_, bucket, query, after_id);
}

std::optional<Reader> Server::open_reader(const std::string& bucket, const std::string& snapshot) {
  const std::optional<SnapshotId> id = readable_snapshot(bucket, snapshot);
  if (!id) return std::nullopt;
  node_.stores.readers.push_back(*id);
  open_snapshot(node_, *id);
  trim_snapshot_cache(node_);
  return Reader{bucket, *id};
}

Page<Object> Server::list(const Reader& reader, const ListQuery& query) {
  const Bucket bucket = Bucket::find(node_.rows(), reader.bucket).value();
  return list_objects(stored_rows(node_, reader.snapshot), bucket, query);
}

void Server::close_reader(const Reader& reader) {
  std::vector<SnapshotId>& readers = node_.stores.readers;
  const auto found = std::find(readers.begin(), readers.end(), reader.snapshot);
  if (found != readers.end()) readers.erase(found);
  trim_snapshot_cache(node_);
}

Step Server::step(Service service) {
  const Step done = services_.step(node_, service);
  trim_snapshot_cache(node_);
  return done;
}

void Server::flush_memtables() {
  if (store::TableFiles* files = node_.active().table_files()) files->flush_memtables();
}

void Server::compact(const std::string& bucket) {
  store::TableFiles* files = node_.active().table_files();
  const std::optional<Bucket> found = Bucket::find(node_.rows(), bucket);
  if (files == nullptr || (!bucket.empty() && !found)) return;
  files->flush_memtables();
  for (std::size_t position = 0; position < kTableCount; ++position) {
    const auto table = static_cast<Table>(position);
    const std::string prefix = found ? found->prefix(table) : "";
    if ((!found || !prefix.empty()) && !files->list(table).empty()) files->compact(table, prefix);
  }
  record_compactions(node_);
}

std::size_t Server::prune_dag(std::size_t keep) { return impl::prune_dag(node_, keep); }

}  // namespace reclaimsim::om::impl
