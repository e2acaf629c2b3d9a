// The fallback is always safe, so no other property sees the interval filter give way to it. Until
// an old server has written, nothing calls for that.
#include <fmt/core.h>

#include "impl/om/keys/key_info.h"
#include "properties/om/explain/words.h"
#include "properties/om/own/inside_checks.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

Finding check_dead_versions(const OwnTarget& own, const store::Database& database,
                            std::string_view prefix, std::string_view where) {
  Finding found;
  impl::Rows(database).each<proto::RepeatedKeyInfo>(
      impl::kDeletedTable, prefix, [&](std::string_view, const proto::RepeatedKeyInfo& dead) {
        for (const proto::KeyInfo& version : dead.versions()) {
          if (found || (version.has_seq_num_min() && version.has_seq_num_max())) continue;
          found = broken(kIntervalsUsed,
                         fmt::format("a dead version of {} in {} has the interval {}, though no "
                                     "old server has run",
                                     path_text(version.bucket_name(), version.key_name()), where,
                                     impl::interval_text(version)));
          own.add_history(found->story, {request::History::About::block,
                                         {},
                                         std::to_string(raw(impl::block_ids(version).at(0)))});
        }
      });
  return found;
}

Finding check_store(const OwnTarget& own, const impl::Bucket& bucket, const SettledStore& store) {
  return check_dead_versions(own, *store.database, bucket.prefix(impl::kDeletedTable), store.text);
}

}  // namespace

Finding check_intervals_kept(const OwnTarget& own, const SettledBuckets& buckets) {
  if (own.log.has_old_entries) return {};
  for (const SettledBucket& bucket : buckets) {
    for (const SettledStore& snapshot : bucket.snapshots) {
      if (Finding found = check_store(own, bucket.stored, snapshot)) return found;
    }
    if (Finding found = check_store(own, bucket.stored, bucket.live)) return found;
  }
  return {};
}

// A pass reads the store that it cleans. Only a rename row there is a reason to look in another.
Finding check_intervals_used(const OwnTarget& own, Service service) {
  if (!reclaims_keys(service) || !own.options.interval_filter || own.options.old_server ||
      own.log.has_old_entries)
    return {};
  const std::set<std::string>& opened = own.snapshots_opened.lately;
  if (opened.size() <= (service == Service::deep_clean ? 1 : 0)) return {};
  const auto has_renames = [&](const std::string& path) {
    return impl::Rows(*own.node().storage->peek(path)).any(impl::kRenamedTable, {});
  };
  if (service == Service::key_gc ? has_renames(impl::kActivePath)
                                 : std::ranges::any_of(opened, has_renames))
    return {};
  if (Finding cause = check_dead_versions(own, *own.node().storage->peek(impl::kActivePath), {},
                                          "the active store"))
    return cause;
  std::vector<std::string> story = {
      "No old server has run, there is no rename row to decide, and every dead version in the "
      "active store has its interval."};
  for (const std::string& path : opened) story.push_back("The step opened " + path + '.');
  for (const auto& [id, snapshot] : own.node().chain.snapshots) {
    story.push_back(fmt::format("Snapshot {} of {} {} its create index{}.", shown(snapshot.name),
                                shown(snapshot.bucket), snapshot.created_at ? "has" : "lacks",
                                snapshot.deleted ? ", and is deleted but not yet purged" : ""));
  }
  return broken(
      kIntervalsUsed,
      fmt::format("{} looked in an earlier snapshot, where intervals would do", word_of(service)),
      std::move(story));
}

}  // namespace reclaimsim::om
