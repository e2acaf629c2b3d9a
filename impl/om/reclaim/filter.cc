#include "impl/om/reclaim/filter.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/keys/paths.h"
#include "impl/om/reclaim/interval.h"
#include "impl/om/state/node.h"
#include "impl/om/state/stores.h"

namespace reclaimsim::om::impl {
namespace {

template <typename Ids>
std::string ids_text(const Ids& ids) {
  constexpr std::size_t kMostShown = 8;
  std::string text;
  for (std::size_t at = 0; at < std::min(ids.size(), kMostShown); ++at) {
    text += fmt::format("{}{}", at == 0 ? "" : ", ", raw(ids[at]));
  }
  if (ids.size() > kMostShown) text += ", ...";
  return text.empty() ? "none" : text;
}

}  // namespace

void Filter::select_bucket(std::string_view name, std::optional<ObjectId> id) {
  if (name == bucket_name_ && id == bucket_id_) return;
  bucket_name_ = name;
  bucket_id_ = id;
  bucket_ = id ? Bucket::find(node_.rows(), name, *id) : Bucket::find(node_.rows(), name);
  const auto before = pass_.predecessors.find(name);
  before_ = before == pass_.predecessors.end() ? &no_predecessors_ : &before->second;

  create_indexes_.reset();
  if (!node_.options.interval_filter || node_.options.old_server) return;
  const auto listed = pass_.create_indexes.find(name);
  if (listed == pass_.create_indexes.end()) {
    create_indexes_.emplace();
  } else if (listed->second) {
    create_indexes_ = *listed->second;
  } else {
    node_.probe(probe::kLegacySnapshot);
  }
}

Verdict Filter::decide_version(const proto::KeyInfo& version) {
  if (!bucket_) {
    node_.probe(probe::kBucketGone);
    explain(version, "its bucket is gone");
    return Verdict::reclaim;
  }
  if (before_->locked_out) {
    explain(version, "another service has locked the previous snapshot");
    return Verdict::undecided;
  }
  if (!create_indexes_) return by_previous_snapshot(version);
  if (version.has_seq_num_min() && version.has_seq_num_max()) return by_interval(version);
  node_.probe(probe::kLegacyKey);
  if (node_.planted(Bug::missing_interval_reclaimed)) {
    explain(version, "it has no whole interval");
    return Verdict::reclaim;
  }
  return by_previous_snapshot(version);
}

Verdict Filter::by_interval(const proto::KeyInfo& version) {
  ++node_.counters.optimized_decisions;
  node_.probe(probe::kOptimizedDecisions);
  const std::uint64_t end =
      version.seq_num_max() - (node_.planted(Bug::interval_ends_one_early) ? 1 : 0);
  const Holders holders =
      snapshots_within(*create_indexes_, TxIndex{version.seq_num_min()}, TxIndex{end});
  if (holders == Holders::none) {
    node_.probe(probe::kIntervalReclaims);
    if (node_.narrating()) {
      explain(version,
              "no listed snapshot lies in that (listed: " + ids_text(*create_indexes_) + ")");
    }
    return Verdict::reclaim;
  }
  node_.probe(probe::kIntervalRetains);
  if (node_.narrating()) {
    const TxIndex holder =
        (*create_indexes_)[first_not_below(*create_indexes_, TxIndex{version.seq_num_min()})];
    explain(version, fmt::format("the snapshot made at transaction {} lies in that", raw(holder)));
  }
  // The one holder is the previous snapshot, unless that is deleted, and then its size is moot.
  if (holders == Holders::one) before_->exclusive_bytes += version.data_size();
  return Verdict::retain;
}

Verdict Filter::by_previous_snapshot(const proto::KeyInfo& version) {
  if (!before_->previous) {
    ++node_.counters.fallback_decisions;
    node_.probe(probe::kFallbackDecisions);
    node_.probe(probe::kFallbackReclaims);
    explain(version, "the fallback knew of no earlier snapshot");
    return Verdict::reclaim;
  }
  const std::optional<Rows> previous = consult(*before_->previous);
  if (!previous) {
    explain(version, "the previous snapshot is deleted or not flushed");
    return Verdict::undecided;
  }
  ++node_.counters.fallback_decisions;
  node_.probe(probe::kFallbackDecisions);
  const std::string row =
      earlier_row(pass_.stamp.store, version.object_id(), live_row(*bucket_, version));
  if (!holds(*previous, row, version)) {
    node_.probe(probe::kFallbackReclaims);
    explain_lookup(version, *previous, row);
    return Verdict::reclaim;
  }
  node_.probe(probe::kFallbackRetains);
  explain(version, "the fallback found it in the previous snapshot");
  if (before_->before_previous) {
    const std::optional<Rows> earlier = consult(*before_->before_previous);
    if (!earlier ||
        holds(*earlier, earlier_row(before_->previous, version.object_id(), row), version)) {
      return Verdict::retain;
    }
  }
  before_->exclusive_bytes += version.data_size();
  return Verdict::retain;
}

Verdict Filter::decide_directory(const proto::KeyInfo& directory) {
  if (!bucket_ || !before_->previous) return Verdict::reclaim;
  const std::optional<Rows> previous = consult(*before_->previous);
  if (!previous) return Verdict::undecided;
  const auto held = previous->find<proto::DirectoryInfo>(
      kDirectoryTable,
      earlier_row(pass_.stamp.store, directory.object_id(), live_row(*bucket_, directory)));
  return held && held->object_id() == directory.object_id() ? Verdict::retain : Verdict::reclaim;
}

Verdict Filter::decide_rename(std::string_view old_row) {
  if (!bucket_ || !before_->previous) return Verdict::reclaim;
  const std::optional<Rows> previous = consult(*before_->previous);
  if (!previous) return Verdict::undecided;
  const bool held =
      previous->get(key_table(bucket_->layout()), old_row) ||
      (bucket_->layout() == Layout::directories && previous->get(kDirectoryTable, old_row));
  return held ? Verdict::retain : Verdict::reclaim;
}

std::optional<Rows> Filter::consult(SnapshotId id) {
  if (before_->locked_out) return std::nullopt;
  const Snapshot* snapshot = node_.chain.find(id);
  if (snapshot != nullptr && !snapshot->deleted && !snapshot->unflushed)
    return stored_rows(node_, id);
  node_.probe(probe::kFallbackWaits);
  pass_.left_undecided = true;
  return std::nullopt;
}

std::string Filter::earlier_row(StoreId store, std::uint64_t object, std::string row) {
  std::optional<std::string> old_row =
      stored_rows(node_, store).get(kRenamedTable, with_id(bucket_row(bucket_name_), object));
  if (!old_row) return row;
  node_.probe(probe::kFallbackFollowsRename);
  return std::move(*old_row);
}

// Any shared block counts. A snapshot can hold the first blocks of a key that went on growing.
bool Filter::holds(const Rows& snapshot, const std::string& row,
                   const proto::KeyInfo& version) const {
  const auto held = snapshot.find<proto::KeyInfo>(key_table(bucket_->layout()), row);
  if (!held || held->object_id() != version.object_id()) return false;
  std::vector<BlockId> theirs = block_ids(*held);
  const std::vector<BlockId> ours = block_ids(version);
  if (node_.planted(Bug::fallback_tests_equality)) {
    return theirs == ours || (metadata(*held, kHsyncClient) && metadata(version, kHsyncClient));
  }
  std::sort(theirs.begin(), theirs.end());
  return std::any_of(ours.begin(), ours.end(), [&](BlockId block) {
    return std::binary_search(theirs.begin(), theirs.end(), block);
  });
}

void Filter::explain_lookup(const proto::KeyInfo& version, const Rows& snapshot,
                            const std::string& row) {
  if (!node_.narrating()) return;
  const Table table = key_table(bucket_->layout());
  const auto held = snapshot.find<proto::KeyInfo>(table, row);
  const bool renamed = row != live_row(*bucket_, version);
  std::string found = "no such row";
  if (held && held->object_id() != version.object_id()) {
    found = "another object";
  } else if (held) {
    found = fmt::format(
        "the same object with blocks {}, which it took for another version than that with {}",
        ids_text(block_ids(*held)), ids_text(block_ids(version)));
  }
  explain(version,
          fmt::format("the fallback looked up \"{}\" ({}) in {} of snapshot {}, and found {}", row,
                      renamed ? "as a rename row said" : "this store has no rename row for it",
                      table_name(table), node_.chain.find(before_->previous)->name, found));
}

void Filter::explain(const proto::KeyInfo& version, std::string_view reason) {
  if (!node_.narrating()) return;
  grounds_ = fmt::format("its record says {}, and {}", interval_text(version), reason);
}

}  // namespace reclaimsim::om::impl
