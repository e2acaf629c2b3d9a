// Which rows and remarks tell how each kind of damage came about.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "impl/om/keys/key_info.h"
#include "properties/om/explain/words.h"
#include "properties/om/own/ledger.h"

namespace reclaimsim::om {
namespace {

using Told = std::optional<std::string>;
using Matter = request::History::About;
using KeyRecords = std::vector<proto::KeyInfo>;

constexpr std::size_t kMostTold = 4;

bool holds_one_key(impl::Table table) {
  return table == impl::kKeyTable || table == impl::kFileTable || table == impl::kOpenKeyTable ||
         table == impl::kOpenFileTable;
}

KeyRecords records_in(impl::Table table, std::string_view value) {
  if (holds_one_key(table)) return {impl::parse<proto::KeyInfo>(value)};
  KeyRecords records;
  if (table == impl::kDeletedTable) {
    const auto row = impl::parse<proto::RepeatedKeyInfo>(value);
    records.assign(row.versions().begin(), row.versions().end());
  } else if (table == impl::kMultipartInfoTable) {
    const auto row = impl::parse<proto::MultipartKeyInfo>(value);
    for (const proto::PartKeyInfo& part : row.parts()) records.push_back(part.key_info());
  } else if (table == impl::kMultipartPartsTable) {
    *records.emplace_back().add_location_lists() =
        impl::parse<proto::MultipartPartInfo>(value).location_list();
  }
  return records;
}

Told key_summary(const request::History& about, impl::Table table, std::string_view value) {
  if (about.name.empty()) {
    if (table != impl::kMultipartPartsTable) return std::nullopt;
    return fmt::format("part {}", impl::parse<proto::MultipartPartInfo>(value).part_number());
  }
  if (!holds_one_key(table)) return std::nullopt;
  const auto key = impl::parse<proto::KeyInfo>(value);
  const std::string_view name = table == impl::kFileTable ? impl::leaf_of(about.name) : about.name;
  if (key.bucket_name() != about.bucket || key.key_name() != name) return std::nullopt;
  const bool shut_out =
      impl::metadata(key, impl::kDeletedHsync) || impl::metadata(key, impl::kOverwrittenHsync);
  return blocks_text(impl::block_ids(key)) + (shut_out ? ", writer shut out" : "");
}

std::string usage_summary(const proto::BucketInfo& info) {
  const auto signed_count = [](std::uint64_t count) { return static_cast<std::int64_t>(count); };
  return fmt::format("bytes/names used {}/{}, snapshot-used {}/{}", signed_count(info.used_bytes()),
                     signed_count(info.used_namespace()), signed_count(info.snapshot_used_bytes()),
                     signed_count(info.snapshot_used_namespace()));
}

std::string size_summary(const impl::Snapshot& snapshot) {
  return fmt::format("exclusive bytes {} of keys and {} under directories, {}deep-cleaned",
                     snapshot.exclusive_key_bytes, snapshot.exclusive_directory_bytes,
                     snapshot.deep_cleaned ? "" : "not ");
}

impl::Snapshot snapshot_in(std::string_view value) {
  return impl::to_snapshot(impl::parse<proto::SnapshotInfo>(value));
}

}  // namespace

// Its records, the rename rows by which the fallback finds its object, and the snapshots that no
// interval can show.
Ledger::Remarks Ledger::block_history(impl::BlockId block) const {
  std::set<std::string, std::less<>> rename_rows;
  std::set<impl::BlockId> groups;
  const auto summary = [&](impl::Table table, std::string_view row,
                           std::string_view value) -> Told {
    if (table == impl::kRenamedTable && rename_rows.contains(row))
      return "its old row is " + shown(value);
    if (table == impl::kSnapshotInfoTable && !snapshot_in(value).created_at)
      return "no create index";
    for (const proto::KeyInfo& record : records_in(table, value)) {
      const std::vector<impl::BlockId> blocks = impl::block_ids(record);
      if (std::ranges::find(blocks, block) == blocks.end()) continue;
      groups.insert(blocks.front());
      rename_rows.insert(impl::with_id(impl::bucket_row(record.bucket_name()), record.object_id()));
      const bool has_interval =
          table == impl::kDeletedTable || table == impl::kKeyTable || table == impl::kFileTable;
      return has_interval ? "interval " + impl::interval_text(record) : "";
    }
    return std::nullopt;
  };
  std::vector<impl::SnapshotId> holders;
  Remarks remarks = changes(summary, kMostTold + 2, &holders);
  for (const impl::BlockId first : groups) {
    if (const auto remark = on_blocks_.find(first); remark != on_blocks_.end())
      remarks.push_back(remark->second);
  }
  // A row that waits in a snapshot depends on that snapshot's deep clean, and on its compaction.
  for (const impl::SnapshotId holder : holders) {
    add_remarks_on(holder, remarks);
    const auto cleaning = [&](impl::Table table, std::string_view /*row*/,
                              std::string_view value) -> Told {
      if (table != impl::kSnapshotInfoTable || snapshot_in(value).id != holder) return std::nullopt;
      const impl::Snapshot snapshot = snapshot_in(value);
      return fmt::format("after {}, {}deep-cleaned",
                         snapshot.path_previous ? name_of(snapshot.path_previous) : "nothing",
                         snapshot.deep_cleaned ? "" : "not ");
    };
    for (Remark& remark : changes(cleaning, 2)) remarks.push_back(std::move(remark));
  }
  return remarks;
}

Ledger::Remarks Ledger::snapshot_history(std::string_view bucket, std::string_view name) const {
  Remarks remarks;
  const auto named = [&](const auto& each) {
    return each.second.first == bucket && each.second.second == name;
  };
  const auto newest = std::find_if(snapshot_names_.rbegin(), snapshot_names_.rend(), named);
  if (newest != snapshot_names_.rend()) add_remarks_on(newest->first, remarks);
  return remarks;
}

// The snapshots and files that the error names.
Ledger::Remarks Ledger::error_history(std::string_view error) const {
  Remarks remarks;
  for (const auto& [id, name] : snapshot_names_) {
    if (error.find(impl::uuid_text(id)) == std::string_view::npos) continue;
    const auto writes_into_it = [&](const Entry& entry) {
      return std::ranges::count(entry.transaction->snapshots, id, &impl::SnapshotBatch::snapshot) >
             0;
    };
    const auto last = std::find_if(entries_.rbegin(), entries_.rend(), writes_into_it);
    if (last != entries_.rend()) {
      remarks.push_back({last->actor, fmt::format("made transaction {}, which writes into {}",
                                                  ordinal(last->transaction->index), name_of(id))});
    }
    add_remarks_on(id, remarks);
  }
  for (const auto& [path, actor] : removals_) {
    if (error.find(path) != std::string_view::npos) remarks.push_back({actor, "removed " + path});
  }
  return remarks;
}

Ledger::Story Ledger::refusals_of(std::string_view service) const {
  const auto refused = [&](const Entry& entry) {
    return entry.status != impl::Status::ok && entry.actor->service == service_named(service);
  };
  const auto last = std::find_if(entries_.rbegin(), entries_.rend(), refused);
  if (last == entries_.rend()) return {};
  Remarks remarks;
  for (const auto& [block, remark] : on_blocks_) {
    if (remark.actor->service == last->actor->service && remarks.size() < kMostTold)
      remarks.push_back(remark);
  }
  Story story = told(remarks);
  story.push_back(fmt::format("The server refused {} of its requests, the last as {}.",
                              std::ranges::count_if(entries_, refused),
                              impl::to_string(last->status)));
  return story;
}

Ledger::Story Ledger::history(const request::History& about) const {
  if (about.about == Matter::block)
    return told(block_history(impl::BlockId{to_number(about.name)}));
  if (about.about == Matter::snapshot) return told(snapshot_history(about.bucket, about.name));
  if (about.about == Matter::error) return told(error_history(about.name));
  if (about.about == Matter::service) return refusals_of(about.name);
  const auto summary = [&](impl::Table table, std::string_view row,
                           std::string_view value) -> Told {
    if (about.about == Matter::key) return key_summary(about, table, value);
    if (about.about == Matter::row) return row == about.name ? Told("") : std::nullopt;
    if (about.about == Matter::usage) {
      if (table == impl::kDeletedTable && impl::bucket_name_in(row) == about.bucket) return "";
      if (table != impl::kBucketTable || row != impl::bucket_row(about.bucket)) return std::nullopt;
      return usage_summary(impl::parse<proto::BucketInfo>(value));
    }
    if (table != impl::kSnapshotInfoTable) return std::nullopt;
    const impl::Snapshot snapshot = snapshot_in(value);
    if (about.about == Matter::size)
      return snapshot.bucket == about.bucket ? Told(size_summary(snapshot)) : std::nullopt;
    const auto link = [&](impl::StoreId id) { return id ? name_of(id) : "nothing"; };
    return fmt::format("after {} in its bucket, and {} globally", link(snapshot.path_previous),
                       link(snapshot.global_previous));
  };
  return told(changes(summary, kMostTold));
}

}  // namespace reclaimsim::om
