#include "impl/om/compaction/compactor.h"

#include <algorithm>

#include "impl/om/compaction/dag.h"
#include "impl/om/compaction/rebuild.h"
#include "impl/om/state/node.h"
#include "impl/om/state/stores.h"

namespace reclaimsim::om::impl {
namespace {

bool is_steady(const Snapshot& snapshot) { return !snapshot.deleted && !snapshot.unflushed; }

const Snapshot* next_to_compact(const Node& node) {
  for (const auto& [id, snapshot] : node.chain.snapshots) {
    if (!is_steady(snapshot) || !node.stores.local_data.at(id).needs_compaction) continue;
    const Snapshot* previous = node.chain.find(snapshot.path_previous);
    if (previous == nullptr ||
        (is_steady(*previous) && !node.stores.local_data.at(previous->id).needs_compaction)) {
      return &snapshot;
    }
  }
  return nullptr;
}

Step start_compaction(Node& node, Compactor& job) {
  if (!node.options.compact_snapshots || node.active().table_files() == nullptr) return kIdle;
  const Snapshot* snapshot = next_to_compact(node);
  if (snapshot == nullptr) return kIdle;
  ++node.counters.progress;
  LocalData data = node.stores.local_data.at(snapshot->id);
  if (!data.sst_filtered) {
    filter_sst_files(node, snapshot->id);
    return pass_goes_on("filter-files");
  }
  if (data.compacted() && !snapshot->path_previous) {
    data.needs_compaction = false;
    save_local_data(node, snapshot->id, data);
    return pass_ends("already-first");
  }
  const SnapshotId source = snapshot->path_previous.value_or(snapshot->id);
  open_snapshot(node, source, store::Access::write);
  node.storage->checkpoint(snapshot_path(node, source), work_path());
  job = {.phase = Compactor::Phase::gc_lock,
         .snapshot = snapshot->id,
         .base = snapshot->path_previous,
         .base_data = node.stores.local_data.at(source)};
  return pass_goes_on("checkpoint");
}

Step end_compaction(Node& node, Compactor& job, std::string_view done) {
  clear_work_directory(node);
  node.stores.cache_locked.reset();
  node.locks.release(Service::compaction);
  job = {};
  return pass_ends(done);
}

// From here to the end, nothing writes into the snapshot, and its predecessor stays.
Step take_gc_lock(Node& node, Compactor& job, const Snapshot& snapshot) {
  if (snapshot.deleted || snapshot.path_previous != job.base) {
    node.probe(probe::kCompactionAbandoned);
    return end_compaction(node, job, "abandon");
  }
  const bool locked =
      !snapshot.unflushed && (node.planted(Bug::compaction_without_gc_lock) ||
                              node.locks.try_take({{Service::compaction, job.snapshot, true},
                                                   {Service::compaction, job.base}}));
  if (!locked) return kBlocked;
  job.phase = Compactor::Phase::diff;
  return pass_goes_on("gc-lock");
}

void swap_in(Node& node, Compactor& job) {
  const Milliseconds last = node.stores.local_data.at(job.snapshot).last_compaction_time;
  job.time = std::max(node.environment->now(), Milliseconds{raw(last) + 1});
  job.old_path = snapshot_path(node, job.snapshot);
  node.storage->move(work_path(), database_path(job.snapshot, job.time));
  if (node.planted(Bug::old_copy_deleted_before_commit)) node.remove_file(job.old_path);
}

// The successor is marked first. The other way round, a crash in between would leave it for ever
// sharing files with a copy that is gone.
void commit_compaction(Node& node, const Compactor& job, const Snapshot& snapshot) {
  if (snapshot.path_next) mark_for_compaction(node, *snapshot.path_next);
  LocalData data = node.stores.local_data.at(job.snapshot);
  if (data.compacted()) {
    node.probe(probe::kCompactedAgain);
  } else {
    node.probe(job.base ? probe::kCompactedOnPredecessor : probe::kCompactedFirst);
  }
  data.needs_compaction = false;
  data.last_compaction_time = job.time;
  save_local_data(node, job.snapshot, data);
  node.storage->close(job.old_path);  // the cache knows only the new path
  node.remark(job.snapshot, "made the new copy the database of");
}

}  // namespace

Step step_compaction(Node& node, Compactor& job) {
  using Phase = Compactor::Phase;
  if (job.phase == Phase::choose) return start_compaction(node, job);
  const Snapshot* snapshot = node.chain.find(job.snapshot);
  if (snapshot == nullptr) return end_compaction(node, job, "abandon");

  const auto go = [&](Phase next, std::string_view done) {
    job.phase = next;
    return pass_goes_on(done);
  };
  switch (job.phase) {
    case Phase::choose:
    case Phase::gc_lock:
      return take_gc_lock(node, job, *snapshot);
    case Phase::diff:
      if (!job.base) {
        trim_to_bucket(node, job);
        return go(Phase::replace_tables, "trim");
      }
      write_deltas(node, job);
      return go(Phase::ingest, "diff");
    case Phase::ingest:
      ingest_deltas(node, job);
      return go(Phase::replace_tables, "ingest");
    case Phase::replace_tables:
      replace_other_tables(node, job);
      return go(Phase::cache_lock, "replace-tables");
    case Phase::cache_lock:
      if (has_readers(node, job.snapshot)) {
        node.probe(probe::kCompactionWaitsForReader);
        return kBlocked;
      }
      node.stores.cache_locked = job.snapshot;
      return go(Phase::swap, "cache-lock");
    case Phase::swap:
      swap_in(node, job);
      return go(Phase::commit, "swap");
    case Phase::commit:
      commit_compaction(node, job, *snapshot);
      return go(Phase::delete_old, "commit");
    case Phase::delete_old:
      node.remove_file(job.old_path);
      prune_dag_behind_snapshots(node);
      ++node.counters.progress;
      return end_compaction(node, job, "delete-old");
  }
  return {};
}

}  // namespace reclaimsim::om::impl
