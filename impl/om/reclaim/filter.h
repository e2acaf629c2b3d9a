// Decides, within one step of a pass, which pending rows may go.
//
// A dead version with a whole interval, in a bucket whose snapshots all have their create index, is
// decided by the interval. Anything else falls back to looking in the previous snapshot.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "impl/om/keys/buckets.h"
#include "impl/om/reclaim/pass.h"

namespace reclaimsim::om::impl {

enum class Verdict : std::uint8_t {
  reclaim,
  retain,
  undecided,  // a snapshot that must be consulted is deleted, locked or not yet flushed
};

class Filter {
 public:
  Filter(Node& node, Pass& pass) : node_(node), pass_(pass) {}

  // Chooses the bucket of the decisions that follow. It may be gone.
  void select_bucket(std::string_view name, std::optional<ObjectId> id);

  // Also adds a version that only the previous snapshot retains to its exclusive size.
  Verdict decide_version(const proto::KeyInfo& version);
  Verdict decide_directory(const proto::KeyInfo& directory);
  Verdict decide_rename(std::string_view old_row);

  // Why the last version may go or must stay, in words. Empty unless the environment is narrating.
  [[nodiscard]] const std::string& grounds() const { return grounds_; }

 private:
  Verdict by_interval(const proto::KeyInfo& version);
  Verdict by_previous_snapshot(const proto::KeyInfo& version);

  // The rows of a predecessor, if they can be trusted now.
  std::optional<Rows> consult(SnapshotId id);
  // Where the store before `store` has an object that `store` knows at `row`.
  std::string earlier_row(StoreId store, std::uint64_t object, std::string row);
  bool holds(const Rows& snapshot, const std::string& row, const proto::KeyInfo& version) const;
  void explain_lookup(const proto::KeyInfo& version, const Rows& snapshot, const std::string& row);
  void explain(const proto::KeyInfo& version, std::string_view reason);

  Node& node_;
  Pass& pass_;
  std::string bucket_name_;
  std::optional<ObjectId> bucket_id_;
  std::optional<Bucket> bucket_;
  Predecessors no_predecessors_;
  Predecessors* before_ = &no_predecessors_;
  std::optional<std::span<const TxIndex>> create_indexes_;  // none where intervals cannot be used
  std::string grounds_;
};

}  // namespace reclaimsim::om::impl
