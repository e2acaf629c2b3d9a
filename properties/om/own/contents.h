// What our server's stores hold. Looking leaves no mark on the server.
#pragma once

#include <string>
#include <vector>

#include "impl/om/state/node.h"
#include "properties/om/target/answer.h"

namespace reclaimsim::om {

struct PendingRecord {
  std::string store;  // "the active store", or "snapshot s1 of b"
  impl::Table table = {};
  std::string path = {};
  std::string interval = {};
  std::vector<impl::BlockId> blocks = {};
};

std::vector<PendingRecord> pending_records(const impl::Node& node);

// A sentence on which pending row has the block, if any does.
std::string where_pending(const impl::Node& node, impl::BlockId block);

std::vector<SnapshotRow> snapshot_rows(const impl::SnapshotChain& chain);
std::vector<Row> active_rows(const impl::Node& node);
std::vector<View::Table> picture_tables(const impl::Node& node);

}  // namespace reclaimsim::om
