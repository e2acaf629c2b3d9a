// The snapshots in memory, linked in order of creation: once over all buckets (the global chain),
// and once within each bucket (its path chain). A deleted snapshot stays linked until it is purged.
#pragma once

#include <boost/container/flat_map.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/base/ids.h"
#include "impl/om/tables/records.pb.h"

namespace reclaimsim::om::impl {

class Rows;

// A row of snapshotInfoTable, with what follows from the other rows.
struct Snapshot {
  SnapshotId id = {};
  std::string bucket = {};
  std::string name = {};
  bool deleted = false;
  std::optional<TxIndex> created_at = {};  // absent in what an old server wrote
  std::optional<SnapshotId> path_previous = {};
  std::optional<SnapshotId> global_previous = {};
  bool deep_cleaned = false;
  bool directories_cleaned = false;
  std::uint64_t exclusive_key_bytes = 0;
  std::uint64_t exclusive_directory_bytes = 0;

  std::optional<SnapshotId> path_next = {};
  std::optional<SnapshotId> global_next = {};
  // The last transaction that changed its row or its database, while that is not yet flushed.
  std::optional<TxIndex> unflushed = {};
};

struct SnapshotChain {
  boost::container::flat_map<SnapshotId, Snapshot> snapshots;
  boost::container::flat_map<std::string, SnapshotId, std::less<>> path_tails;
  std::optional<SnapshotId> global_tail;
  TxIndex last_create = {};

  [[nodiscard]] const Snapshot* find(std::optional<SnapshotId> id) const;
  [[nodiscard]] std::optional<SnapshotId> path_tail(std::string_view bucket) const;
  // The snapshot before `store` in this bucket, whatever its status.
  [[nodiscard]] std::optional<SnapshotId> previous(StoreId store, std::string_view bucket) const;

  // Adds a snapshot whose predecessors are the present tails.
  void append(Snapshot snapshot);
  // Removes one whose successors already name its predecessors.
  void remove(SnapshotId id);
};

Snapshot to_snapshot(const proto::SnapshotInfo& info);

// Throws StoreError unless the rows form one global chain and one chain for each bucket.
SnapshotChain load_chain(const Rows& rows);

std::string uuid_text(SnapshotId id);

}  // namespace reclaimsim::om::impl
