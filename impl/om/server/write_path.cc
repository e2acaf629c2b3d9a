#include "impl/om/server/write_path.h"

#include <algorithm>
#include <utility>

#include "impl/om/compaction/dag.h"
#include "impl/om/compaction/tiny_files.h"
#include "impl/om/state/stores.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

Reply apply_entry(Node& node, const LogEntry& entry) {
  Transaction transaction(node, entry);
  Reply reply =
      std::visit([&](const auto& request) { return apply(transaction, request); }, entry.request);
  ++node.counters.progress;
  node.staged.push_back(std::make_shared<const Staged>(std::move(transaction.staged())));
  if (node.narrating()) node.narrator()->applied(node.staged.back(), reply.status);
  return reply;
}

// Gathers transactions into one atomic write to the active store.
class BatchWriter {
 public:
  explicit BatchWriter(Node& node) : node_(node), last_(node.flushed) {}

  // Snapshots' databases are written first, and synced: the active store's index must never claim a
  // transaction whose other half a crash could still lose.
  void add(const Staged& staged) {
    for (const SnapshotBatch& batch : staged.snapshots) {
      store::Database& database = open_snapshot(node_, batch.snapshot, store::Access::write);
      database.write(batch.changes);
      database.sync();
    }
    batch_.insert(batch_.end(), staged.active.begin(), staged.active.end());
    last_ = staged.index;
  }

  void commit() {
    if (last_ == node_.flushed) return;
    batch_.push_back(
        {kTransactionInfoTable, std::string(kTransactionInfoRow), transaction_info(last_)});
    node_.active(store::Access::write).write(batch_);
    batch_.clear();
    node_.flushed = last_;
  }

 private:
  Node& node_;
  store::Batch batch_;
  TxIndex last_;
};

// Each checkpoint adds a file to every table that has changed, and links all of them.
void merge_tiny_active_files(const Node& node) {
  store::TableFiles* files = node.active().table_files();
  // This one changes with every transaction.
  if (files == nullptr || files->list(kTransactionInfoTable).size() < kManyFiles) return;
  for (std::size_t table = 0; table < kTableCount; ++table)
    merge_tiny_files(*files, static_cast<Table>(table), 2);
}

void forget_flushed(Node& node) {
  const auto forget = [&](std::optional<TxIndex>& unflushed) {
    if (unflushed && *unflushed <= node.flushed) unflushed.reset();
  };
  std::erase_if(node.staged, [&](const auto& staged) { return staged->index <= node.flushed; });
  std::erase_if(node.cache, [&](const auto& row) { return row.second.written_at <= node.flushed; });
  forget(node.active_unflushed);
  for (auto& [id, snapshot] : node.chain.snapshots) forget(snapshot.unflushed);
}

}  // namespace

Reply submit(Node& node, Request request) {
  return apply_entry(node, *node.environment->append({.request = std::move(request),
                                                      .time = node.environment->now(),
                                                      .old_server = node.options.old_server}));
}

std::size_t flush(Node& node, std::size_t most) {
  const std::size_t count = std::min(most, node.staged.size());
  if (count == 0) return 0;
  BatchWriter writer(node);
  bool purged = false;
  for (std::size_t position = 0; position < count; ++position) {
    const Staged& staged = *node.staged[position];
    if (staged.creates) {
      if (!node.planted(Bug::checkpoint_inside_shared_batch)) writer.commit();
      merge_tiny_active_files(node);
      create_snapshot_files(node, *staged.creates);
    }
    if (staged.purges) {
      // Replay must never come back to a transaction that writes into the removed database.
      if (!node.planted(Bug::purge_inside_shared_batch)) writer.commit();
      node.active(store::Access::write).sync();
      if (staged.purged_successor && !node.planted(Bug::purge_leaves_successor_unmarked))
        mark_for_compaction(node, *staged.purged_successor);
      node.remark(*staged.purges,
                  "had committed transactions up to {} when it removed, for transaction {}, the "
                  "database of",
                  raw(node.flushed), raw(staged.index));
      remove_snapshot_files(node, *staged.purges);
      purged = true;
    }
    writer.add(staged);
  }
  writer.commit();
  forget_flushed(node);
  record_compactions(node);
  if (purged) prune_dag_behind_snapshots(node);
  trim_snapshot_cache(node);
  return count;
}

void recover(Node& node) {
  for (const char* directory :
       {kCheckpointDirectory, kBackupDirectory, kWorkDirectory, kCompactedDirectory}) {
    node.storage->prepare_directory(directory);
  }
  const Rows stored(node.active(store::Access::create));
  if (const auto info = stored.get(kTransactionInfoTable, kTransactionInfoRow)) {
    node.flushed = transaction_index(*info);
  }
  node.chain = load_chain(stored);
  for (const auto& [id, snapshot] : node.chain.snapshots) load_local_data(node, id);

  for (const auto& entry : node.environment->entries_after(node.flushed)) apply_entry(node, *entry);
  if (flush(node) > 0) node.probe(probe::kLogReplayed);
  remove_stray_snapshot_files(node);
  prune_dag_behind_snapshots(node);
  remove_stray_backups(node);
}

}  // namespace reclaimsim::om::impl
