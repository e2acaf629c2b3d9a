#include "impl/om/state/chain.h"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "impl/om/tables/rows.h"

namespace reclaimsim::om::impl {
namespace {

SnapshotId from_uuid(const proto::Uuid& uuid) { return static_cast<SnapshotId>(uuid.low()); }

}  // namespace

Snapshot to_snapshot(const proto::SnapshotInfo& info) {
  Snapshot snapshot{.id = from_uuid(info.id()),
                    .bucket = info.bucket_name(),
                    .name = info.name(),
                    .deleted = info.status() == proto::SNAPSHOT_DELETED,
                    .deep_cleaned = info.deep_clean(),
                    .directories_cleaned = info.deep_cleaned_deleted_dir(),
                    .exclusive_key_bytes = info.exclusive_size(),
                    .exclusive_directory_bytes = info.directory_exclusive_size()};
  if (info.has_create_transaction_info()) {
    snapshot.created_at = transaction_index(info.create_transaction_info());
  }
  if (info.has_path_previous()) snapshot.path_previous = from_uuid(info.path_previous());
  if (info.has_global_previous()) snapshot.global_previous = from_uuid(info.global_previous());
  return snapshot;
}

const Snapshot* SnapshotChain::find(std::optional<SnapshotId> id) const {
  const auto found = id ? snapshots.find(*id) : snapshots.end();
  return found == snapshots.end() ? nullptr : &found->second;
}

std::optional<SnapshotId> SnapshotChain::path_tail(std::string_view bucket) const {
  const auto found = path_tails.find(bucket);
  return found == path_tails.end() ? std::nullopt : std::optional(found->second);
}

std::optional<SnapshotId> SnapshotChain::previous(StoreId store, std::string_view bucket) const {
  if (!store) return path_tail(bucket);
  const Snapshot* snapshot = find(store);
  return snapshot == nullptr ? std::nullopt : snapshot->path_previous;
}

void SnapshotChain::append(Snapshot snapshot) {
  if (snapshot.path_previous) snapshots.at(*snapshot.path_previous).path_next = snapshot.id;
  if (snapshot.global_previous) snapshots.at(*snapshot.global_previous).global_next = snapshot.id;
  global_tail = path_tails[snapshot.bucket] = snapshot.id;
  snapshots.emplace(*global_tail, std::move(snapshot));
}

void SnapshotChain::remove(SnapshotId id) {
  const Snapshot gone = snapshots.at(id);
  snapshots.erase(id);
  if (gone.path_previous) snapshots.at(*gone.path_previous).path_next = gone.path_next;
  if (gone.global_previous) snapshots.at(*gone.global_previous).global_next = gone.global_next;
  if (!gone.global_next) global_tail = gone.global_previous;
  if (gone.path_next) return;
  if (gone.path_previous) {
    path_tails[gone.bucket] = *gone.path_previous;
  } else {
    path_tails.erase(gone.bucket);
  }
}

SnapshotChain load_chain(const Rows& rows) {
  std::multimap<std::optional<SnapshotId>, Snapshot> by_predecessor;
  rows.each<proto::SnapshotInfo>(kSnapshotInfoTable, {},
                                 [&](std::string_view /*row*/, const proto::SnapshotInfo& info) {
                                   Snapshot snapshot = to_snapshot(info);
                                   by_predecessor.emplace(snapshot.global_previous, snapshot);
                                 });
  SnapshotChain chain;
  while (!by_predecessor.empty()) {
    const auto next = by_predecessor.find(chain.global_tail);
    if (by_predecessor.count(chain.global_tail) != 1 ||
        next->second.path_previous != chain.path_tail(next->second.bucket)) {
      throw store::StoreError(
          fmt::format("the snapshot chain is broken after {} snapshots", chain.snapshots.size()));
    }
    chain.append(std::move(by_predecessor.extract(next).mapped()));
  }
  if (const std::optional<std::string> last = rows.get(kMetaTable, kLastSnapshotCreateRow)) {
    chain.last_create = transaction_index(*last);
  }
  return chain;
}

std::string uuid_text(SnapshotId id) {
  std::string text = "00000000-0000-0000-0000-000000000000";
  auto digit = text.rbegin();
  for (std::uint64_t rest = raw(id); rest != 0; rest >>= 4U, ++digit) {
    if (*digit == '-') ++digit;
    *digit = "0123456789abcdef"[rest & 15U];
  }
  return text;
}

}  // namespace reclaimsim::om::impl
