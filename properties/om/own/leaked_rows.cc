// Once settled, each pending row of each store is there for the sake of the snapshot before it.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "impl/om/keys/key_info.h"
#include "model/om/usage.h"
#include "properties/om/explain/words.h"
#include "properties/om/own/inside_checks.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

// Rows of one table, of which the model can account for so many.
struct Surplus {
  std::vector<std::string> rows = {};
  std::size_t allowed = 0;
};

Finding report(const OwnTarget& own, const SettledStore& store, impl::Table table,
               const Surplus& surplus) {
  constexpr std::size_t kMostShown = 4;
  if (surplus.rows.size() <= surplus.allowed) return {};
  std::vector<std::string> story;
  if (surplus.allowed > 0) {
    story.push_back(fmt::format("The model accounts for {} of these {}.", surplus.allowed,
                                surplus.rows.size()));
  }
  for (std::size_t at = 0; at < std::min(surplus.rows.size(), kMostShown); ++at) {
    story.push_back(fmt::format("{} of {} has the row {}.", impl::table_name(table), store.text,
                                shown(surplus.rows[at])));
    own.add_history(story, {request::History::About::row, {}, surplus.rows[at]});
  }
  if (store.snapshot != nullptr) own.add_history(story, store.id);
  return broken(kNoLeak,
                fmt::format("{} in {} of {} that nothing accounts for",
                            counted(surplus.rows.size() - surplus.allowed, "row"),
                            impl::table_name(table), store.text),
                std::move(story));
}

// The first block of each dead version that a snapshot shows. One record may claim it.
std::set<model::Block> kept_blocks(const model::Bucket& bucket) {
  std::set<model::Block> blocks;
  for (const auto& [version, holders] : model::kept_versions(bucket)) {
    const model::Blocks& all = bucket.dead.at(version).blocks;
    if (!all.empty()) blocks.insert(all.front());
  }
  return blocks;
}

Surplus dead_versions(const impl::Rows& rows, const impl::Bucket& bucket,
                      std::set<model::Block>& unclaimed) {
  Surplus surplus;
  rows.each<proto::RepeatedKeyInfo>(
      impl::kDeletedTable, bucket.prefix(impl::kDeletedTable),
      [&](std::string_view row, const proto::RepeatedKeyInfo& dead) {
        const auto claims = [&](const proto::KeyInfo& version) {
          const model::Blocks blocks = to_model(impl::block_ids(version));
          return !blocks.empty() && unclaimed.erase(blocks.front()) == 1;
        };
        if (dead.versions().empty() || !std::ranges::all_of(dead.versions(), claims))
          surplus.rows.emplace_back(row);
      });
  return surplus;
}

Surplus every_row(const impl::Rows& rows, impl::Table table, std::string_view prefix = {}) {
  Surplus surplus;
  rows.scan(table, prefix, {}, [&](std::string_view row, std::string_view) {
    surplus.rows.emplace_back(row);
    return true;
  });
  return surplus;
}

std::size_t directories_gone(const model::Tree& before, const model::Tree& after) {
  std::set<model::Identity> gone;
  for (const auto& [path, entry] : before.entries) {
    if (before.is_directory(path)) gone.insert(entry.identity);
  }
  if (gone.empty()) return 0;
  for (const auto& [path, entry] : after.entries) gone.erase(entry.identity);
  return gone.size();
}

// A rename row helps to find an object in the snapshot before, so that must have the old name.
Surplus renames(const impl::Rows& rows, const impl::Bucket& bucket, const model::Tree& before) {
  Surplus surplus;
  const auto had_name = [&](std::string_view old_row) {
    if (!before.has_directories)
      return before.file(old_row.substr(bucket.prefix(impl::kKeyTable).size())) != nullptr;
    return std::ranges::any_of(before.entries, [&](const auto& each) {
      std::string_view path = each.first;
      if (before.is_directory(path)) path.remove_suffix(1);
      return impl::leaf_of(path) == impl::leaf_of(old_row);
    });
  };
  rows.scan(impl::kRenamedTable, bucket.prefix(impl::kRenamedTable), {},
            [&](std::string_view row, std::string_view old_row) {
              if (!had_name(old_row)) surplus.rows.emplace_back(row);
              return true;
            });
  return surplus;
}

Finding check_bucket(const OwnTarget& own, const SettledBucket& bucket) {
  const model::Tree nothing;
  const model::Tree* before = &nothing;
  std::set<model::Block> unclaimed = kept_blocks(*bucket.model);
  const auto check_store = [&](const SettledStore& store) {
    const impl::Rows rows(*store.database);
    Surplus directories = every_row(rows, impl::kDeletedDirectoryTable,
                                    bucket.stored.prefix(impl::kDeletedDirectoryTable));
    directories.allowed = directories_gone(*before, *store.tree);
    Finding found =
        report(own, store, impl::kDeletedTable, dead_versions(rows, bucket.stored, unclaimed));
    if (!found) found = report(own, store, impl::kDeletedDirectoryTable, directories);
    if (!found)
      found = report(own, store, impl::kRenamedTable, renames(rows, bucket.stored, *before));
    before = store.tree;
    return found;
  };
  for (const SettledStore& snapshot : bucket.snapshots) {
    if (Finding found = check_store(snapshot)) return found;
  }
  if (Finding found = check_store(bucket.live)) return found;
  const model::Tree& live = *bucket.live.tree;
  if (!live.has_directories) return {};

  // A kept file of a deleted directory may stay where it was, if no pending row has it.
  Surplus files = every_row(impl::Rows(*bucket.live.database), impl::kFileTable,
                            bucket.stored.prefix(impl::kFileTable));
  files.allowed = unclaimed.size();
  for (const auto& [path, entry] : live.entries) files.allowed += live.is_directory(path) ? 0 : 1;
  return report(own, bucket.live, impl::kFileTable, files);
}

}  // namespace

Finding check_no_leaked_rows(const OwnTarget& own, const model::Store& model,
                             const SettledBuckets& buckets) {
  for (const SettledBucket& bucket : buckets) {
    if (Finding found = check_bucket(own, bucket)) return found;
  }
  for (const auto& [table, allowed] :
       {std::pair(impl::kBucketTable, model.buckets.size()),
        std::pair(impl::kMultipartInfoTable, model.uploads.size())}) {
    Surplus surplus = every_row(own.node().rows(), table);
    surplus.allowed = allowed;
    if (Finding found = report(own, {"the active store"}, table, surplus)) return found;
  }
  return {};
}

}  // namespace reclaimsim::om
