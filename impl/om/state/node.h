// The memory that requests and services share, as plain values beside the storage, so that it can
// be copied. Everything here is rebuilt from the storage and the log after a crash.
#pragma once

#include <fmt/core.h>

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "impl/om/base/environment.h"
#include "impl/om/base/options.h"
#include "impl/om/base/probes.h"
#include "impl/om/state/chain.h"
#include "impl/om/state/gc_locks.h"
#include "impl/om/state/local_data.h"
#include "impl/om/tables/rows.h"

namespace reclaimsim::om::impl {

struct SnapshotBatch {
  SnapshotId snapshot = {};
  store::Batch changes = {};
};

// A transaction that is applied and acknowledged, but not yet in RocksDB.
struct Staged {
  TxIndex index = {};
  store::Batch active = {};
  std::vector<SnapshotBatch> snapshots = {};
  std::optional<SnapshotId> creates = {};
  std::optional<SnapshotId> purges = {};
  std::optional<SnapshotId> purged_successor = {};
};

struct SnapshotStores {
  boost::container::flat_map<SnapshotId, LocalData> local_data;  // of every flushed snapshot
  std::vector<SnapshotId> readers;         // one entry for each reader that holds a snapshot open
  std::optional<SnapshotId> cache_locked;  // being swapped, so closed to readers
  std::vector<SnapshotId> open;            // least recently used first
};

struct Counters {
  std::uint64_t optimized_decisions = 0;
  std::uint64_t fallback_decisions = 0;
  std::uint64_t snapshot_lookups = 0;
  // Rises with each transaction and each compaction, so a caller can tell that a pass did nothing.
  std::uint64_t progress = 0;
};

struct NodeState {
  Options options;
  TableCache cache = {};
  std::vector<std::shared_ptr<const Staged>> staged = {};
  TxIndex flushed = {};
  // The last transaction that moved or removed pending rows of the active store, until it is
  // flushed. Services scan the database without the cache, so they wait for that.
  std::optional<TxIndex> active_unflushed = {};
  SnapshotChain chain = {};
  SnapshotStores stores = {};
  GcLocks locks = {};
  Counters counters = {};
};

struct Node : NodeState {
  std::unique_ptr<store::Storage> storage;
  Environment* environment = nullptr;

  [[nodiscard]] bool planted(Bug bug) const { return options.bug == bug; }
  void probe(std::string_view name) const { environment->probe(name); }
  [[nodiscard]] bool narrating() const { return narrator() != nullptr; }
  [[nodiscard]] Narrator* narrator() const { return environment->narrator(); }

  // See Narrator::remark_on_snapshot.
  template <typename... Values>
  void remark(SnapshotId snapshot, fmt::format_string<Values...> what, Values&&... values) const {
    if (!narrating()) return;
    narrator()->remark_on_snapshot(snapshot, fmt::format(what, std::forward<Values>(values)...));
  }

  void remove_file(const std::string& path) const {
    if (narrating() && storage->exists(path)) narrator()->remark_on_removal(path);
    storage->remove(path);
  }

  [[nodiscard]] store::Database& active(store::Access access = store::Access::read) const {
    return storage->open(kActivePath, access);
  }
  // The active store as clients see it.
  [[nodiscard]] Rows rows() const { return Rows(active(), &cache); }

  // Whether the disk holds every change to the store's pending rows.
  [[nodiscard]] bool is_flushed(StoreId store) const {
    return !(store ? chain.snapshots.at(*store).unflushed : active_unflushed);
  }
};

// How a service sends a request of its own through the log.
using Submit = Reply (*)(Node& node, Request request);

}  // namespace reclaimsim::om::impl
