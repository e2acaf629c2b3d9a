// One pass of a reclaiming service over one store: what it saw of the snapshots when it began, and
// what it has found since. Its decisions hold only while the stamp does.
#pragma once

#include <boost/container/flat_map.hpp>
#include <optional>
#include <string>
#include <vector>

#include "impl/om/base/requests.h"
#include "impl/om/state/node.h"
#include "impl/om/tables/cursor.h"

namespace reclaimsim::om::impl {

struct Predecessors {
  std::optional<SnapshotId> previous = {};
  std::optional<SnapshotId> before_previous = {};
  bool locked_out = false;            // another service holds one of them, so the bucket waits
  std::uint64_t exclusive_bytes = 0;  // retained for `previous` alone
};

// The sorted create indexes of a bucket's active snapshots; none if one of them lacks its index.
using CreateIndexes = std::optional<std::vector<TxIndex>>;

struct Pass {
  ChainStamp stamp = {};
  // By bucket. One that is in neither had no snapshots.
  boost::container::flat_map<std::string, Predecessors, std::less<>> predecessors = {};
  boost::container::flat_map<std::string, CreateIndexes, std::less<>> create_indexes = {};
  Cursor cursor = {};
  bool left_undecided = false;
};

// Takes the locks that a pass over a snapshot needs. The active store's are taken by capture().
bool lock_for_cleaning(Node& node, Service service, SnapshotId snapshot);

// Fills in the stamp and predecessors of `pass.stamp.store`.
void capture(Node& node, Service service, Pass& pass);
void list_active_snapshots(const Node& node, Pass& pass);

// What the pass's rows of `table` start with.
std::string pass_prefix(const Node& node, const Pass& pass, Table table);

bool chain_unchanged(const Node& node, const ChainStamp& stamp);
// The same test, as made before freeing blocks and before purging directories.
bool may_proceed(const Node& node, const ChainStamp& stamp);

// The request that records a complete pass, unless it would change nothing.
std::optional<PublishClean> result_to_publish(const Node& node, const Pass& pass,
                                              Cleaning cleaning);

}  // namespace reclaimsim::om::impl
