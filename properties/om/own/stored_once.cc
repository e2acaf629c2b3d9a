// What compaction is for, judged by the files: once settled, a snapshot has all the files of the
// one before it, and at most one more for each table, which holds only rows that differ.
#include <fmt/core.h>

#include <algorithm>

#include "impl/store/table_files.h"
#include "properties/om/explain/words.h"
#include "properties/om/own/inside_checks.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

using Files = std::vector<store::TableFile>;

// Sharing so little is not worth a link to each file, so such a table may be rewritten.
bool is_many_tiny_files(std::size_t count, const Files& files) {
  constexpr std::size_t kMany = 32;
  constexpr std::uint64_t kTinyBytes = std::uint64_t{1} << 20U;
  std::uint64_t bytes = 0;
  for (const store::TableFile& file : files) bytes += file.bytes;
  return count >= kMany && bytes <= kTinyBytes;
}

// Empty if all is well.
std::string needless_copy(const SettledStore& before, const SettledStore& snapshot,
                          impl::Table table) {
  const store::TableFiles& files = *snapshot.database->table_files();
  const Files theirs = before.database->table_files()->list(table);
  Files unshared = files.list(table);
  if (is_many_tiny_files(theirs.size() + 1, theirs)) return {};
  const std::size_t shared = std::erase_if(unshared, [&](const store::TableFile& ours) {
    return std::ranges::any_of(theirs, [&](const store::TableFile& other) {
      return other.number == ours.number && files.same_inode(ours.path, other.path);
    });
  });
  for (const store::TableFile& file : unshared) {
    const store::FileKeys keys = files.read_keys(file.path, {});
    for (store::KeyCursor* cursor : {keys.puts.get(), keys.tombstones.get()}) {
      for (; cursor->key(); cursor->next()) {
        const std::string_view row = *cursor->key();
        if (before.database->get(table, row) != snapshot.database->get(table, row)) continue;
        return fmt::format(
            "The row {} is the same in both, and yet is in {}, which they do not share.",
            shown(row), file.path);
      }
    }
  }
  if (shared == theirs.size() && unshared.size() <= 1) return {};
  return fmt::format("It shares {} of that snapshot's {}, and has {} of its own.", shared,
                     counted(theirs.size(), "file"), unshared.size());
}

std::string foreign_row(const SettledStore& snapshot, const impl::Bucket& bucket,
                        impl::Table table) {
  std::string found;
  const std::string prefix = bucket.prefix(table);
  snapshot.database->scan(table, {}, {}, [&](std::string_view row, std::string_view) {
    if (!row.starts_with(prefix)) found = row;
    return found.empty();
  });
  return found;
}

Finding check_snapshot(const SettledBucket& bucket, const SettledStore* before,
                       const SettledStore& snapshot) {
  if (!snapshot.path.starts_with(impl::kCompactedDirectory))
    return broken(kSettles, "compaction is idle, and has left " + snapshot.text);
  for (const auto& tables : {impl::kObjectTables, impl::kPendingTables}) {
    for (const impl::Table table : tables) {
      const std::string row = foreign_row(snapshot, bucket.stored, table);
      if (row.empty()) continue;
      return broken(kStoredOnce, fmt::format("{} of {} has another bucket's row {}",
                                             impl::table_name(table), snapshot.text, shown(row)));
    }
  }
  if (before == nullptr) return {};
  for (const impl::Table table : impl::kObjectTables) {
    std::string copy = needless_copy(*before, snapshot, table);
    if (copy.empty()) continue;
    return broken(kStoredOnce,
                  fmt::format("{} of {} is not that of {} and one file of differences",
                              impl::table_name(table), snapshot.text, before->text),
                  {std::move(copy)});
  }
  return {};
}

}  // namespace

Finding check_stored_once(const OwnTarget& own, const SettledBuckets& buckets) {
  if (!own.own_disk || !own.options.compact_snapshots) return {};
  for (const SettledBucket& bucket : buckets) {
    const SettledStore* before = nullptr;
    for (const SettledStore& snapshot : bucket.snapshots) {
      if (Finding found = check_snapshot(bucket, before, snapshot)) {
        own.add_history(found->story, snapshot.id);
        return found;
      }
      before = &snapshot;
    }
  }
  return {};
}

}  // namespace reclaimsim::om
