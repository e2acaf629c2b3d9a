// Our target's state is the surroundings, the server's memory and all that it has stored.
//
// One thing is left out, so that different orders of the same steps can meet in one state: the
// index of a request that a service made, or that deletes a snapshot. Nothing is decided by such an
// index but what is flushed and what is not, so it is replaced by its place in the queue. With
// `index-stride` the other indexes do not depend on how many such requests came between them
// either.
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include <algorithm>

#include "impl/om/state/stores.h"
#include "properties/om/own/own_target.h"
#include "reclaimsim/kit/fingerprint.h"

namespace reclaimsim::om {
namespace {

// Without the index of the last change to it, which is written and never read. Parsing the row to
// clear that field would be a tenth of a search.
void add_snapshot_row(Hasher& hasher, std::string_view value) {
  using Wire = google::protobuf::internal::WireFormatLite;
  google::protobuf::io::CodedInputStream fields(reinterpret_cast<const std::uint8_t*>(value.data()),
                                                static_cast<int>(value.size()));
  for (;;) {
    const auto start = static_cast<std::size_t>(fields.CurrentPosition());
    const std::uint32_t tag = fields.ReadTag();
    if (tag == 0 || !Wire::SkipField(&fields, tag)) return kit::hash_all(hasher, value, "");
    if (Wire::GetTagFieldNumber(tag) == proto::SnapshotInfo::kLastTransactionInfoFieldNumber)
      return kit::hash_all(hasher, value.substr(0, start), value.substr(fields.CurrentPosition()));
  }
}

void add_row(Hasher& hasher, impl::Table table, std::string_view row, std::string_view value) {
  kit::hash_all(hasher, table, row);
  table == impl::kSnapshotInfoTable ? add_snapshot_row(hasher, value) : hasher.add(value);
}

void add_tables(Hasher& hasher, const store::Database& database,
                std::span<const impl::Table> tables) {
  for (const impl::Table table : tables) {
    database.scan(table, {}, {}, [&](std::string_view row, std::string_view value) {
      add_row(hasher, table, row, value);
      return true;
    });
  }
  hasher.add(impl::kTableCount);
}

void add_stores(Hasher& hasher, const impl::Node& node) {
  static constexpr std::array kOthers = {impl::kBucketTable,        impl::kOpenKeyTable,
                                         impl::kOpenFileTable,      impl::kSnapshotInfoTable,
                                         impl::kMultipartInfoTable, impl::kMultipartPartsTable,
                                         impl::kMetaTable,          impl::kCompactionLogTable};
  static_assert(kOthers.size() + impl::kObjectTables.size() + impl::kPendingTables.size() ==
                impl::kTableCount - 1);
  add_tables(hasher, node.active(), kOthers);
  const auto add_store = [&](const store::Database& database) {
    add_tables(hasher, database, impl::kObjectTables);
    add_tables(hasher, database, impl::kPendingTables);
  };
  add_store(node.active());
  for (const auto& [id, data] : node.stores.local_data) {
    const std::string path = impl::snapshot_path(node, id);
    if (node.storage->exists(path)) add_store(*node.storage->peek(path));
  }
}

void add_memory(Hasher& hasher, const impl::NodeState& node) {
  const auto place_in_queue = [&](std::optional<impl::TxIndex> index) {
    const auto is_it = [&](const auto& staged) { return staged->index == index; };
    return index ? std::ranges::find_if(node.staged, is_it) - node.staged.begin() : -1;
  };
  // The counters decide nothing.
  const auto& [options, cache, staged, flushed, active_unflushed, chain, stores, locks, counters] =
      node;
  kit::hash_all(hasher, options, staged.size(), place_in_queue(active_unflushed), locks);
  for (const auto& transaction : staged) {
    const auto& [index, active, snapshots, creates, purges, successor] = *transaction;
    kit::hash_all(hasher, snapshots, creates, purges, successor, active.size());
    for (const store::Change& change : active) {
      if (change.value) add_row(hasher, change.column, change.key, *change.value);
      kit::hash_all(hasher, change.column, change.key, change.value.has_value());
    }
  }
  hasher.add(cache.size());
  for (const auto& [where, cached] : cache) {
    kit::hash_all(hasher, place_in_queue(cached.written_at), cached.value.has_value());
    add_row(hasher, where.first, where.second, cached.value ? std::string_view(*cached.value) : "");
  }
  const auto& [snapshots, path_tails, global_tail, last_create] = chain;
  kit::hash_all(hasher, snapshots.size(), path_tails, global_tail, last_create);
  for (auto [id, snapshot] : snapshots) {
    kit::hash_all(hasher, place_in_queue(std::exchange(snapshot.unflushed, {})));
    kit::hash_all(hasher, snapshot);
  }
  // Which databases are open changes only how soon they are read.
  const auto& [local_data, readers, cache_locked, open] = stores;
  kit::hash_all(hasher, local_data, readers, cache_locked);
}

}  // namespace

bool OwnTarget::fingerprint(Hasher& hasher) const {
  if (backup_ || backup_at_crash_) return false;  // no scope has one
  kit::hash_all(hasher, blocks_issued, block_fault, hours, sessions, readers,
                ordinal(log.last) / index_stride_, adjacent_ && log.ends_with_snapshot,
                log.has_old_entries);
  // All that a crash could replay: on a disk, that includes what is flushed and not yet synced.
  for (auto entry = log.after(own_disk ? impl::TxIndex{} : node().flushed);
       entry != log.entries.end(); ++entry) {
    kit::hash_all(hasher, (*entry)->request, (*entry)->time, (*entry)->old_server);
  }
  add_memory(hasher, node());
  kit::hash_all(hasher, server->services());
  add_stores(hasher, node());
  if (own_disk) own_disk->fingerprint(hasher, false);
  return true;
}

}  // namespace reclaimsim::om
