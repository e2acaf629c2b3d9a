#include "properties/om/own/contents.h"

#include <fmt/core.h>

#include <algorithm>

#include "impl/om/keys/buckets.h"
#include "impl/om/keys/key_info.h"
#include "impl/om/state/stores.h"
#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

void add_records(const impl::Rows& rows, const std::string& store, const impl::Bucket* bucket,
                 std::vector<PendingRecord>& records) {
  const auto prefix = [&](impl::Table table) { return bucket ? bucket->prefix(table) : ""; };
  const auto add = [&](impl::Table table, const proto::KeyInfo& key) {
    records.push_back({store, table, path_text(key.bucket_name(), key.key_name()),
                       impl::interval_text(key), impl::block_ids(key)});
  };
  rows.each<proto::RepeatedKeyInfo>(impl::kDeletedTable, prefix(impl::kDeletedTable),
                                    [&](std::string_view, const proto::RepeatedKeyInfo& row) {
                                      for (const proto::KeyInfo& version : row.versions())
                                        add(impl::kDeletedTable, version);
                                    });
  rows.each<proto::KeyInfo>(impl::kDeletedDirectoryTable, prefix(impl::kDeletedDirectoryTable),
                            [&](std::string_view, const proto::KeyInfo& directory) {
                              add(impl::kDeletedDirectoryTable, directory);
                            });
  rows.scan(impl::kRenamedTable, prefix(impl::kRenamedTable), {},
            [&](std::string_view, std::string_view old_row) {
              records.push_back({store, impl::kRenamedTable, shown(impl::leaf_of(old_row))});
              return true;
            });
}

View::Table live_table(const impl::Node& node) {
  View::Table table{"keyTable and fileTable", {"key", "visible since", "blocks"}};
  for (const impl::Table each : {impl::kKeyTable, impl::kFileTable}) {
    node.rows().each<proto::KeyInfo>(each, {}, [&](std::string_view, const proto::KeyInfo& key) {
      table.rows.push_back({path_text(key.bucket_name(), key.key_name()),
                            key.has_seq_num_min() ? std::to_string(key.seq_num_min()) : "unknown",
                            blocks_text(impl::block_ids(key))});
    });
  }
  return table;
}

View::Table pending_table(const impl::Node& node) {
  View::Table table{"Pending rows", {"in", "table", "key", "interval", "blocks"}};
  for (const PendingRecord& record : pending_records(node)) {
    table.rows.push_back({record.store, impl::table_name(record.table), record.path,
                          record.interval, blocks_text(record.blocks)});
  }
  return table;
}

View::Table chain_table(const impl::Node& node) {
  View::Table table{"snapshotInfoTable", {"snapshot", "created at", "state"}};
  for (const auto& [id, snapshot] : node.chain.snapshots) {
    std::string state = snapshot.deleted ? "deleted" : "active";
    if (snapshot.deep_cleaned) state += ", deep-cleaned";
    if (snapshot.unflushed) state += ", not flushed";
    table.rows.push_back(
        {path_text(snapshot.bucket, snapshot.name),
         snapshot.created_at ? std::to_string(ordinal(*snapshot.created_at)) : "unknown", state});
  }
  return table;
}

}  // namespace

std::vector<PendingRecord> pending_records(const impl::Node& node) {
  std::vector<PendingRecord> records;
  add_records(node.rows(), "the active store", nullptr, records);
  for (const auto& [id, snapshot] : node.chain.snapshots) {
    const std::string path = impl::snapshot_path(node, id);
    const std::optional<impl::Bucket> bucket = impl::Bucket::find(node.rows(), snapshot.bucket);
    if (!bucket || !node.storage->exists(path)) continue;
    add_records(impl::Rows(*node.storage->peek(path)), store_text(snapshot.bucket, snapshot.name),
                &*bucket, records);
  }
  return records;
}

std::string where_pending(const impl::Node& node, impl::BlockId block) {
  for (const PendingRecord& record : pending_records(node)) {
    if (std::ranges::find(record.blocks, block) == record.blocks.end()) continue;
    return fmt::format("It waits in {} of {} with the interval {}, and no service will free it.",
                       impl::table_name(record.table), record.store, record.interval);
  }
  return "No row of any deletedTable names it, so no service will free it.";
}

std::vector<SnapshotRow> snapshot_rows(const impl::SnapshotChain& chain) {
  const auto id_text = [](impl::StoreId id) { return id ? std::to_string(ordinal(*id)) : ""; };
  std::vector<SnapshotRow> rows;
  rows.reserve(chain.snapshots.size());
  for (const auto& [id, each] : chain.snapshots) {
    rows.push_back({id_text(id), each.bucket, each.name, each.deleted, id_text(each.path_previous),
                    id_text(each.global_previous),
                    each.exclusive_key_bytes + each.exclusive_directory_bytes});
  }
  return rows;
}

std::vector<Row> active_rows(const impl::Node& node) {
  const impl::Rows stored = node.rows();
  std::vector<impl::Bucket> buckets;
  stored.each<proto::BucketInfo>(
      impl::kBucketTable, {},
      [&](std::string_view, const proto::BucketInfo& info) { buckets.emplace_back(info); });
  std::vector<Row> rows;
  const auto add = [&](Row::Kind kind, impl::Table table) {
    std::map<std::string, std::string, std::less<>> by_prefix;
    for (const impl::Bucket& bucket : buckets) by_prefix[bucket.prefix(table)] = bucket.name();
    stored.scan(table, {}, {}, [&](std::string_view key, std::string_view /*value*/) {
      Row& row = rows.emplace_back(Row{kind, impl::table_name(table), std::string(key)});
      const auto past = by_prefix.upper_bound(key);
      if (past == by_prefix.begin()) return true;
      const auto& [prefix, bucket] = *std::prev(past);
      if (key.starts_with(prefix)) row.bucket = bucket;
      return true;
    });
  };
  for (const impl::Table table : impl::kObjectTables) add(Row::Kind::object, table);
  for (const impl::Table table : impl::kPendingTables) add(Row::Kind::pending, table);
  add(Row::Kind::snapshot, impl::kSnapshotInfoTable);
  add(Row::Kind::part, impl::kMultipartPartsTable);
  add(Row::Kind::open, impl::kOpenKeyTable);
  add(Row::Kind::open, impl::kOpenFileTable);
  return rows;
}

std::vector<View::Table> picture_tables(const impl::Node& node) {
  try {
    return {live_table(node), pending_table(node), chain_table(node)};
  } catch (const store::StoreError& error) {
    return {{"The tables cannot be read", {"error"}, {{error.what()}}}};
  }
}

}  // namespace reclaimsim::om
