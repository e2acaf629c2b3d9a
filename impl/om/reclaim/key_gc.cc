#include "impl/om/reclaim/key_gc.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "impl/om/keys/key_info.h"
#include "impl/om/reclaim/filter.h"
#include "impl/om/state/cutting.h"
#include "impl/om/state/stores.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

constexpr std::array kFilteredTables = {kRenamedTable, kDeletedTable};

class KeyGcStep {
 public:
  using Phase = KeyGc::Phase;

  KeyGcStep(Node& node, KeyGc& gc, Service service, Submit submit)
      : node_(node), service_(service), gc_(gc), pass_(gc.pass), submit_(submit) {}

  Step run() {
    if (pass_.stamp.store && node_.chain.find(pass_.stamp.store) == nullptr) return end("abandon");
    switch (gc_.phase) {
      case Phase::capture:
        return choose_store() ? look(Phase::list) : kIdle;
      case Phase::list:
        return look(Phase::filter);
      case Phase::filter:
        filter_batch();
        return gc_.reclaimable.empty() ? after_batch("filter") : go(Phase::validate, "filter");
      case Phase::validate:
        if (may_proceed(node_, pass_.stamp)) return go(Phase::free, "validate");
        node_.probe(probe::kFreeCalledOff);
        return end("validate: the chain has changed");
      case Phase::free:
        free_blocks();
        return gc_.reclaimable.empty() ? after_batch("free: failed") : go(Phase::submit, "free");
      case Phase::submit:
        if (chain_unchanged(node_, pass_.stamp)) return go(Phase::apply, "submit");
        node_.probe(probe::kPurgeSkipped);
        return end("submit: the chain has changed");
      case Phase::apply:
        if (!purge()) return end("apply: rejected");
        return gc_.reclaimable.empty() ? after_batch("apply") : go(Phase::submit, "apply");
      case Phase::publish:
        if (auto result = result_to_publish(node_, pass_, Cleaning::keys)) {
          submit_(node_, std::move(*result));
        }
        return end("publish");
    }
    return {};
  }

 private:
  Step go(Phase next, std::string_view done) {
    gc_.phase = next;
    return pass_goes_on(done);
  }

  Step end(std::string_view done) {
    node_.locks.release(service_);
    gc_ = {};
    return pass_ends(done);
  }

  Step after_batch(std::string_view done) {
    if (!pass_.cursor.finished) return go(Phase::filter, done);
    return result_to_publish(node_, pass_, Cleaning::keys) ? go(Phase::publish, done) : end(done);
  }

  bool choose_store() {
    if (service_ == Service::key_gc) return node_.is_flushed({});
    for (const auto& [id, snapshot] : node_.chain.snapshots) {
      if (!snapshot.deleted && !snapshot.unflushed && snapshot.directories_cleaned &&
          !snapshot.deep_cleaned && lock_for_cleaning(node_, service_, id)) {
        node_.probe(probe::kDeepClean);
        pass_.stamp.store = id;
        return true;
      }
    }
    return false;
  }

  // The stamp comes first. Then a snapshot that is missing from the list also fails the stamp.
  Step look(Phase next) {
    if ((next == Phase::list) != node_.planted(Bug::stale_snapshot_array)) {
      capture(node_, service_, pass_);
      return go(next, "capture");
    }
    list_active_snapshots(node_, pass_);
    return go(next, "list");
  }

  void filter_batch() {
    Filter filter(node_, pass_);
    proto::RepeatedKeyInfo dead;
    scan_batch(
        stored_rows(node_, pass_.stamp.store), kFilteredTables,
        [&](Table table) { return pass_prefix(node_, pass_, table); }, node_.options.batch_rows,
        pass_.cursor,
        [&](Table table, std::string_view row, std::string_view value) {
          if (table == kDeletedTable) {
            parse_into(dead, value);
            return filter_versions(filter, row, dead);
          }
          if (pass_.stamp.store && node_.planted(Bug::deep_clean_skips_renames)) return;
          filter.select_bucket(bucket_name_in(row), std::nullopt);
          if (filter.decide_rename(value) != Verdict::reclaim) return;
          node_.probe(probe::kRenameRowReclaimed);
          gc_.reclaimable.push_back({.change = {table, std::string(row), {}}});
        });
    if (pass_.cursor.finished) {
      pass_.create_indexes.clear();
    } else {
      node_.probe(probe::kBatchLimitReached);
    }
  }

  // Leaves in `dead` the versions that stay.
  void filter_versions(Filter& filter, std::string_view row, proto::RepeatedKeyInfo& dead) {
    const std::string_view bucket = bucket_name_in(row);
    filter.select_bucket(bucket, ObjectId{dead.bucket_id()});
    ReclaimableRow reclaimable{.change = {kDeletedTable, std::string(row), {}},
                               .refund = {std::string(bucket), ObjectId{dead.bucket_id()}}};
    auto& versions = *dead.mutable_versions();
    int kept = 0;
    for (int position = 0; position < versions.size(); ++position) {
      const proto::KeyInfo& version = versions[position];
      if (filter.decide_version(version) != Verdict::reclaim) {
        if (node_.narrating()) {
          node_.narrator()->remark_on_blocks(block_ids(version), "kept it: " + filter.grounds());
        }
        versions.SwapElements(kept++, position);
        continue;
      }
      reclaimable.groups.push_back({block_ids(version), filter.grounds()});
      if (node_.narrating()) {
        node_.narrator()->note(fmt::format("{} may go: {}", version.key_name(), filter.grounds()));
      }
      if (metadata(version, kCountsAsSnapshotUsed)) {
        reclaimable.refund.usage.bytes += version.data_size();
        ++reclaimable.refund.usage.names;
      }
    }
    // Unlike erase(), this keeps their memory for the next row.
    while (versions.size() > kept) versions.RemoveLast();
    if (reclaimable.groups.empty()) return;
    if (!versions.empty()) {
      node_.probe(probe::kRowTrimmed);
      if (node_.narrating()) {
        node_.narrator()->remark_on_blocks(
            reclaimable.groups.front().blocks,
            fmt::format(
                "found that only some versions may go from {}, so the purge rewrites that row",
                row));
      }
      reclaimable.change.value = dead.SerializeAsString();
    }
    gc_.reclaimable.push_back(std::move(reclaimable));
  }

  // A row with any failure stays whole, for a later pass.
  void free_blocks() {
    std::vector<BlockGroup> groups;
    for (ReclaimableRow& row : gc_.reclaimable) {
      std::ranges::move(row.groups, std::back_inserter(groups));
    }
    if (groups.empty()) return;
    const std::vector<bool> gone = node_.environment->free_blocks(groups);
    auto result = gone.begin();
    std::vector<ReclaimableRow> freed;
    for (ReclaimableRow& row : gc_.reclaimable) {
      const auto first = std::exchange(result, result + std::ssize(row.groups));
      if (std::find(first, result, false) == result ||
          (row.change.value && node_.planted(Bug::failed_free_still_trims_row))) {
        row.groups.clear();
        freed.push_back(std::move(row));
      } else {
        node_.probe(probe::kFreeFailed);
        pass_.left_undecided = true;
      }
    }
    gc_.reclaimable = std::move(freed);
  }

  bool purge() {
    const auto bytes = [&](const ReclaimableRow& row) {
      return node_.planted(Bug::purge_ignores_size_limit) ? 0 : change_bytes(row.change);
    };
    PurgeKeys request{.stamp = pass_.stamp};
    for (ReclaimableRow& row : RequestRoom(node_).take(gc_.reclaimable, bytes)) {
      request.rows.push_back(std::move(row.change));
      if (row.refund.usage.names == 0) continue;
      if (request.refunds.empty() || request.refunds.back().bucket_id != row.refund.bucket_id) {
        request.refunds.push_back({row.refund.bucket, row.refund.bucket_id});
      }
      request.refunds.back().usage.bytes += row.refund.usage.bytes;
      request.refunds.back().usage.names += row.refund.usage.names;
    }
    return submit_(node_, std::move(request)).status == Status::ok;
  }

  Node& node_;
  Service service_;
  KeyGc& gc_;
  Pass& pass_;
  Submit submit_;
};

}  // namespace

Step step_key_gc(Node& node, KeyGc& gc, Service service, Submit submit) {
  return KeyGcStep(node, gc, service, submit).run();
}

Reply apply(Transaction& transaction, const PurgeKeys& request) {
  if (!chain_unchanged(transaction.node(), request.stamp) &&
      !transaction.planted(Bug::purge_skips_chain_check)) {
    transaction.probe(probe::kPurgeRejected);
    return {Status::chain_changed};
  }
  if (transaction.planted(Bug::rewrite_only_purge_rejected) &&
      std::all_of(request.rows.begin(), request.rows.end(),
                  [](const store::Change& change) { return change.value.has_value(); })) {
    return {Status::invalid_request};
  }
  if (const Node& node = transaction.node();
      request.stamp.store && node.planted(Bug::purge_needs_checkpoint) &&
      !node.storage->exists(snapshot_path(node, *request.stamp.store))) {
    return {Status::no_such_snapshot};
  }
  if (request.stamp.store) transaction.probe(probe::kDeepCleanPurge);
  for (store::Change change : request.rows) {
    if (change.value)
      change.value = transaction.encode(parse<proto::RepeatedKeyInfo>(*change.value));
    transaction.write_pending(request.stamp.store, std::move(change));
  }
  for (const Refund& refund : request.refunds) {
    std::optional<Bucket> bucket =
        Bucket::find(transaction.rows(), refund.bucket, refund.bucket_id);
    if (!bucket) continue;
    bucket->refund_snapshot_used(refund.usage);
    bucket->save(transaction);
  }
  return {};
}

}  // namespace reclaimsim::om::impl
