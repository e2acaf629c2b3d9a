#include "impl/om/reclaim/dir_gc.h"

#include <utility>

#include "impl/om/keys/delete.h"
#include "impl/om/keys/key_info.h"
#include "impl/om/keys/versions.h"
#include "impl/om/reclaim/filter.h"
#include "impl/om/state/cutting.h"
#include "impl/om/state/stores.h"
#include "impl/om/txn/transaction.h"

namespace reclaimsim::om::impl {
namespace {

constexpr std::array kDeletedDirectories = {kDeletedDirectoryTable};

// A file died with its directory, however much later it is reached.
std::optional<TxIndex> children_died_at(const Node& node, const proto::KeyInfo& directory,
                                        TxIndex now) {
  if (node.planted(Bug::directory_delete_late_max)) return now;
  if (!directory.has_seq_num_max()) return std::nullopt;
  return TxIndex{directory.seq_num_max()};
}

bool choose_directory_store(Node& node, Pass& pass) {
  for (const auto& [id, snapshot] : node.chain.snapshots) {
    const Snapshot* previous = node.chain.find(snapshot.path_previous);
    if (!snapshot.deleted && !snapshot.unflushed && !snapshot.directories_cleaned &&
        (previous == nullptr || !previous->deleted) &&
        lock_for_cleaning(node, Service::dir_gc, id)) {
      pass.stamp.store = id;
      return true;
    }
  }
  return node.is_flushed({}) && stored_rows(node, {}).any(kDeletedDirectoryTable, {});
}

// What is left out stays where it is, for a later pass, and so must its directory.
void cut_to_fit(const Node& node, Expansion& expansion) {
  RequestRoom room(node);
  for (std::vector<std::string>* rows : {&expansion.subdirectories, &expansion.files}) {
    std::vector<std::string> fitting =
        room.take(*rows, [](const std::string& row) { return row.size(); });
    if (!rows->empty()) expansion.finished = false;
    *rows = std::move(fitting);
  }
}

Expansion expand(Node& node, Pass& pass, std::string_view row, std::string_view value) {
  Expansion expansion{.row = std::string(row), .directory = std::string(value)};
  const auto directory = parse<proto::KeyInfo>(value);
  Filter filter(node, pass);
  filter.select_bucket(directory.bucket_name(), bucket_id_in(row));
  const Verdict verdict = filter.decide_directory(directory);
  if (verdict == Verdict::undecided) return expansion;
  if (verdict == Verdict::retain) node.probe(probe::kDirectoryRetained);

  const auto has_room = [&] {
    return expansion.subdirectories.size() + expansion.files.size() < node.options.batch_rows;
  };
  const std::string children = child_row(bucket_id_in(row), ObjectId{directory.object_id()});
  const std::optional<TxIndex> died_at = children_died_at(node, directory, node.flushed);
  node.rows().scan(kDirectoryTable, children, {}, [&](std::string_view child, std::string_view) {
    expansion.subdirectories.emplace_back(child);
    return has_room();
  });
  node.rows().scan(kFileTable, children, {}, [&](std::string_view child, std::string_view bytes) {
    if (!has_room()) return false;
    auto file = parse<proto::KeyInfo>(bytes);
    if (died_at) file.set_seq_num_max(raw(*died_at));
    if (verdict == Verdict::reclaim || locations(file).empty() ||
        filter.decide_version(file) == Verdict::reclaim) {
      expansion.files.emplace_back(child);
    }
    return true;
  });
  expansion.finished = verdict == Verdict::reclaim && has_room();
  // A full batch may not have been all; the next pass sees to the rest.
  if (!has_room()) node.probe(probe::kDirectoryInBatches);
  cut_to_fit(node, expansion);
  return expansion;
}

bool has_work(const Expansion& expansion) {
  return expansion.finished || !expansion.subdirectories.empty() || !expansion.files.empty();
}

}  // namespace

Step step_dir_gc(Node& node, DirGc& gc, Submit submit) {
  using Phase = DirGc::Phase;
  Pass& pass = gc.pass;
  const auto end = [&](std::string_view done) {
    node.locks.release(Service::dir_gc);
    gc = {};
    return pass_ends(done);
  };
  const auto after_directory = [&](std::string_view done) {
    gc.phase = pass.cursor.finished ? Phase::publish : Phase::scan;
    const bool more = !pass.cursor.finished || result_to_publish(node, pass, Cleaning::directories);
    return more ? pass_goes_on(done) : end(done);
  };
  switch (gc.phase) {
    case Phase::capture:
      if (!choose_directory_store(node, pass)) return kIdle;
      capture(node, Service::dir_gc, pass);
      list_active_snapshots(node, pass);
      gc.phase = Phase::scan;
      return pass_goes_on("capture");
    case Phase::scan:
      scan_batch(
          stored_rows(node, pass.stamp.store), kDeletedDirectories,
          [&](Table table) { return pass_prefix(node, pass, table); }, 1, pass.cursor,
          [&](Table /*table*/, std::string_view row, std::string_view value) {
            Expansion expansion = expand(node, pass, row, value);
            if (has_work(expansion)) gc.expansion = std::move(expansion);
          });
      if (!has_work(gc.expansion)) return after_directory("scan");
      // Only a pass that finds nothing to do has seen everything.
      pass.left_undecided = true;
      gc.phase = Phase::apply;
      return pass_goes_on("scan");
    case Phase::apply:
      if (submit(node, PurgeDirectories{pass.stamp, std::exchange(gc.expansion, {})}).status !=
          Status::ok) {
        return end("apply: rejected");
      }
      return after_directory("apply");
    case Phase::publish:
      if (auto result = result_to_publish(node, pass, Cleaning::directories)) {
        submit(node, std::move(*result));
      }
      return end("publish");
  }
  return {};
}

Reply apply(Transaction& transaction, const PurgeDirectories& request) {
  if (!may_proceed(transaction.node(), request.stamp)) {
    transaction.probe(probe::kDirectoryPurgeRejected);
    return {Status::chain_changed};
  }
  const StoreId store = request.stamp.store;
  transaction.probe(store ? probe::kDirectoryExpandedInSnapshot : probe::kDirectoryExpanded);
  const Expansion& expansion = request.expansion;
  const auto directory = parse<proto::KeyInfo>(expansion.directory);
  const ObjectId bucket_id = bucket_id_in(expansion.row);
  std::optional<Bucket> found =
      Bucket::find(transaction.rows(), directory.bucket_name(), bucket_id);
  Bucket* bucket = found ? &*found : nullptr;
  const std::optional<TxIndex> died_at =
      children_died_at(transaction.node(), directory, transaction.index());
  const auto path_of = [&](const std::string& row) {
    return std::string(directory.key_name()).append("/").append(leaf_of(row));
  };
  const auto unlink = [&](Table table, const std::string& row) {
    transaction.write_pending(
        transaction.planted(Bug::dir_purge_edits_snapshot) ? store : StoreId(), {table, row, {}});
  };

  for (const std::string& row : expansion.subdirectories) {
    retire_directory(transaction, bucket, directory.bucket_name(), row, path_of(row), died_at,
                     store);
    unlink(kDirectoryTable, row);
  }
  for (const std::string& row : expansion.files) {
    std::optional<proto::KeyInfo> file = transaction.rows().find<proto::KeyInfo>(kFileTable, row);
    if (!file) continue;
    const ObjectId id{file->object_id()};
    DeadRow dead(transaction, directory.bucket_name(), bucket_id, bucket);
    dead.add_version(kFileTable, row, path_of(row), std::move(*file), Death::deleted, died_at);
    dead.queue(path_of(row), id, store);
    unlink(kFileTable, row);
  }
  if (expansion.finished) {
    transaction.write_pending(store, {kDeletedDirectoryTable, expansion.row, {}});
    if (bucket != nullptr) bucket->refund_snapshot_used({.names = 1});
  }
  if (bucket != nullptr) bucket->save(transaction);
  return {};
}

}  // namespace reclaimsim::om::impl
