#include "impl/om/snapshots/snapshot_gc.h"

#include "impl/om/keys/buckets.h"
#include "impl/om/state/cutting.h"
#include "impl/om/state/stores.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

// Newest first, so that rows are not moved into a snapshot that is itself about to go.
std::optional<SnapshotId> lock_deleted_snapshot(Node& node) {
  for (const Snapshot* snapshot = node.chain.find(node.chain.global_tail); snapshot != nullptr;
       snapshot = node.chain.find(snapshot->global_previous)) {
    if (!snapshot->deleted || snapshot->unflushed) continue;
    const Snapshot* successor = node.chain.find(snapshot->path_next);
    if (successor != nullptr && successor->deleted) continue;
    if (has_readers(node, snapshot->id)) {
      node.probe(probe::kPurgeWaitsForReader);
    } else if (node.locks.try_take({{Service::snapshot_gc, snapshot->id, true},
                                    {Service::snapshot_gc, snapshot->path_next, true}})) {
      return snapshot->id;
    }
  }
  return std::nullopt;
}

bool renames_a_dead_object(const Rows& rows, const Bucket& bucket, std::string_view rename_row) {
  bool found = false;
  rows.each<proto::RepeatedKeyInfo>(
      kDeletedTable, bucket.prefix(kDeletedTable),
      [&](std::string_view /*row*/, const proto::RepeatedKeyInfo& dead) {
        for (const proto::KeyInfo& version : dead.versions()) {
          found = found || with_id(bucket_row(bucket.name()), version.object_id()) == rename_row;
        }
      });
  return found;
}

std::string without_intervals(std::string_view value) {
  auto dead = parse<proto::RepeatedKeyInfo>(value);
  for (proto::KeyInfo& version : *dead.mutable_versions()) drop_interval(version);
  return dead.SerializeAsString();
}

void read_pending_rows(Node& node, SnapshotGc& gc) {
  const Bucket bucket = Bucket::find(node.rows(), node.chain.find(gc.snapshot)->bucket).value();
  const Rows rows = stored_rows(node, gc.snapshot);
  scan_batch(
      rows, kPendingTables, [&](Table table) { return bucket.prefix(table); },
      node.options.batch_rows, gc.cursor,
      [&](Table table, std::string_view row, std::string_view value) {
        if (table == kRenamedTable && node.planted(Bug::drain_drops_live_renames) &&
            !renames_a_dead_object(rows, bucket, row)) {
          return;
        }
        const bool strip = table == kDeletedTable && node.planted(Bug::drain_drops_intervals);
        gc.rows.push_back(
            {table, std::string(row), strip ? without_intervals(value) : std::string(value)});
      });
}

}  // namespace

Step step_snapshot_gc(Node& node, SnapshotGc& gc, Submit submit) {
  using Phase = SnapshotGc::Phase;
  const auto after_batch = [&] { return gc.cursor.finished ? Phase::purge : Phase::read; };
  switch (gc.phase) {
    case Phase::lock: {
      const std::optional<SnapshotId> locked = lock_deleted_snapshot(node);
      if (!locked) return kIdle;
      gc = {.phase = Phase::read, .snapshot = *locked};
      return pass_goes_on("lock");
    }
    case Phase::read:
      read_pending_rows(node, gc);
      gc.phase = gc.rows.empty() ? after_batch() : Phase::move;
      return pass_goes_on("read");
    case Phase::move:
      submit(node, MoveRows{gc.snapshot, RequestRoom(node).take(gc.rows, change_bytes)});
      if (node.planted(Bug::cut_move_drops_the_rest)) gc.rows.clear();
      if (gc.rows.empty()) gc.phase = after_batch();
      return pass_goes_on("move");
    case Phase::purge:
      submit(node, PurgeSnapshot{gc.snapshot});
      node.locks.release(Service::snapshot_gc);
      gc = {};
      return pass_ends("purge");
  }
  return {};
}

}  // namespace reclaimsim::om::impl
