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

// Its records, and the rename rows by which the fallback finds its object.
Ledger::Story Ledger::block_history(impl::BlockId block) const {
  std::set<std::string> rename_rows;
  std::set<impl::BlockId> groups;
  Story story = changes(
      [&](impl::Table table, std::string_view row, std::string_view value) -> Told {
        if (table == impl::kRenamedTable && rename_rows.contains(std::string(row)))
          return "its old row is " + shown(value);
        for (const proto::KeyInfo& record : records_in(table, value)) {
          const std::vector<impl::BlockId> blocks = impl::block_ids(record);
          if (std::ranges::find(blocks, block) == blocks.end()) continue;
          groups.insert(blocks.front());
          rename_rows.insert(
              impl::with_id(impl::bucket_row(record.bucket_name()), record.object_id()));
          const bool has_interval =
              table == impl::kDeletedTable || table == impl::kKeyTable || table == impl::kFileTable;
          return has_interval ? "interval " + impl::interval_text(record) : "";
        }
        return std::nullopt;
      },
      7);
  for (const impl::BlockId first : groups) {
    if (const auto remark = on_blocks_.find(first); remark != on_blocks_.end())
      tell(story, remark->second);
  }
  return story;
}

Ledger::Story Ledger::snapshot_history(std::string_view bucket, std::string_view name) const {
  Story story;
  for (auto each = snapshot_names_.rbegin(); each != snapshot_names_.rend(); ++each) {
    if (each->second.first != bucket || each->second.second != name) continue;
    if (const auto remarks = on_snapshots_.find(each->first); remarks != on_snapshots_.end()) {
      for (const Remark& remark : remarks->second)
        tell(story, {remark.actor, remark.what + " of " + name_of(each->first)});
    }
    break;
  }
  return story;
}

// The files that the error names, and the last work on any snapshot.
Ledger::Story Ledger::error_history(std::string_view error) const {
  Story story;
  for (const auto& [id, remarks] : on_snapshots_) {
    const bool named = error.find(impl::uuid_text(id)) != std::string_view::npos;
    for (const Remark& remark : remarks) {
      if (named || (remark.actor->service && remark.actor->event == actor_->event &&
                    &remark == &remarks.back())) {
        tell(story, {remark.actor, remark.what + " of " + name_of(id)});
      }
    }
  }
  for (const auto& [path, actor] : removals_) {
    if (error.find(path) != std::string_view::npos) tell(story, {actor, "removed " + path});
  }
  return story;
}

Ledger::Story Ledger::refusals_of(std::string_view service) const {
  const auto refused = [&](const Entry& entry) {
    return entry.status != impl::Status::ok && entry.actor->service == service_named(service);
  };
  const auto last = std::find_if(entries_.rbegin(), entries_.rend(), refused);
  if (last == entries_.rend()) return {};
  Story story = {fmt::format("The server refused {} of its requests, the last as {}.",
                             std::ranges::count_if(entries_, refused),
                             impl::to_string(last->status))};
  if (!on_blocks_.empty()) tell(story, on_blocks_.rbegin()->second);
  return story;
}

Ledger::Story Ledger::history(const request::History& about) const {
  constexpr std::size_t kMostTold = 4;
  if (about.about == Matter::block) return block_history(impl::BlockId{to_number(about.name)});
  if (about.about == Matter::snapshot) return snapshot_history(about.bucket, about.name);
  if (about.about == Matter::error) return error_history(about.name);
  if (about.about == Matter::service) return refusals_of(about.name);
  return changes(
      [&](impl::Table table, std::string_view row, std::string_view value) -> Told {
        if (about.about == Matter::key) return key_summary(about, table, value);
        if (about.about == Matter::row) return row == about.name ? Told("") : std::nullopt;
        if (about.about == Matter::usage) {
          if (table != impl::kBucketTable || row != impl::bucket_row(about.bucket))
            return std::nullopt;
          return usage_summary(impl::parse<proto::BucketInfo>(value));
        }
        if (table != impl::kSnapshotInfoTable) return std::nullopt;
        const impl::Snapshot snapshot = snapshot_in(value);
        if (about.about == Matter::size)
          return snapshot.bucket == about.bucket ? Told(size_summary(snapshot)) : std::nullopt;
        const auto link = [&](impl::StoreId id) { return id ? name_of(id) : "nothing"; };
        return fmt::format("after {} in its bucket, and {} globally", link(snapshot.path_previous),
                           link(snapshot.global_previous));
      },
      kMostTold);
}

}  // namespace reclaimsim::om
