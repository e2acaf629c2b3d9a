// The rows that differ between two snapshots of a bucket, found without reading what they share.
// Both snapshot diff and compaction are built on this.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/state/local_data.h"
#include "impl/om/tables/tables.h"

namespace reclaimsim::om::impl {

struct Node;

struct Side {
  store::Database& database;
  const LocalData& data;
  SnapshotId snapshot = {};
};

enum class Route : std::uint8_t {
  compacted,  // the files that two compacted snapshots do not share
  dag,        // the files written in between, by the compaction DAG
  full,       // the files that share no inode
};

// SST files that between them name every row that may differ.
struct Candidates {
  Route route = Route::full;
  std::vector<std::string> paths = {};
};

// Both sides are made of SST files.
Candidates candidate_files(const Node& node, Table table, const Side& older, const Side& newer);

using ChangeVisitor =
    std::function<void(std::string_view row, const std::optional<std::string>& was,
                       const std::optional<std::string>& is)>;

// Visits, in order, the rows under `prefix` that the candidates name.
void visit_candidate_rows(const Node& node, Table table, const std::string& prefix,
                          const Side& older, const Side& newer, const Candidates& candidates,
                          const ChangeVisitor& visit);
// Of those, the ones whose bytes differ.
void visit_changed_rows(const Node& node, Table table, const std::string& prefix, const Side& older,
                        const Side& newer, const Candidates& candidates,
                        const ChangeVisitor& visit);

}  // namespace reclaimsim::om::impl
