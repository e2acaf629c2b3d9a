// Each snapshot has one database and one YAML file, each backup may yet be read by a diff, and
// there is nothing else.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "impl/om/compaction/dag.h"
#include "impl/om/state/stores.h"
#include "impl/om/tables/compaction_log.h"
#include "properties/om/explain/words.h"
#include "properties/om/own/inside_checks.h"
#include "properties/om/state/properties.h"

namespace reclaimsim::om {
namespace {

// A diff reads backups on its way to a snapshot that is not compacted. With compaction, only one
// that is yet to be made can be so, and its predecessor is the newest of its bucket.
const SettledStore* oldest_start_of_a_diff(const OwnTarget& own, const SettledBuckets& buckets) {
  const SettledStore* oldest = nullptr;
  for (const SettledBucket& bucket : buckets) {
    if (bucket.snapshots.empty()) continue;
    const SettledStore& start =
        own.options.compact_snapshots ? bucket.snapshots.back() : bucket.snapshots.front();
    if (oldest == nullptr || start.snapshot->identity < oldest->snapshot->identity) oldest = &start;
  }
  return oldest;
}

// File numbers only rise, so what is no newer than this was there before the snapshot.
store::FileNumber newest_file_at_creation(const OwnTarget& own, const SettledStore& snapshot) {
  store::FileNumber newest = {};
  const std::optional<impl::FileLists>& listed =
      own.node().stores.local_data.at(snapshot.id).sst_files;
  for (const impl::Table table : impl::kObjectTables) {
    if (listed) {
      for (const store::FileNumber file : listed->at(impl::table_name(table)))
        newest = std::max(newest, file);
    } else {
      for (const store::TableFile& file : snapshot.database->table_files()->list(table))
        newest = std::max(newest, file.number);
    }
  }
  return newest;
}

void add_useful_backups(const OwnTarget& own, const SettledBuckets& buckets,
                        std::set<std::string>& wanted) {
  const SettledStore* start = oldest_start_of_a_diff(own, buckets);
  if (start == nullptr || !own.own_disk) return;
  const auto later = [horizon = newest_file_at_creation(own, *start)](store::FileNumber file) {
    return file > horizon;
  };
  for (const store::Compaction& compaction : impl::logged_compactions(own.node().active())) {
    if (std::ranges::none_of(compaction.inputs, later) &&
        std::ranges::none_of(compaction.outputs, later))
      continue;
    for (const store::FileNumber input : compaction.inputs) wanted.insert(impl::backup_path(input));
  }
}

}  // namespace

Finding check_no_stray_files(const OwnTarget& own, const SettledBuckets& buckets) {
  std::set<std::string> wanted;
  for (const SettledBucket& bucket : buckets) {
    for (const SettledStore& snapshot : bucket.snapshots)
      wanted.insert({snapshot.path, impl::local_data_path(snapshot.id)});
  }
  add_useful_backups(own, buckets, wanted);
  for (const char* directory : {impl::kCheckpointDirectory, impl::kCompactedDirectory,
                                impl::kWorkDirectory, impl::kBackupDirectory}) {
    for (const std::string& name : own.node().storage->list(directory)) {
      const std::string path = fmt::format("{}/{}", directory, name);
      if (wanted.contains(path)) continue;
      if (!path.starts_with(impl::kBackupDirectory))
        return broken(kNoStrayFiles, "nothing refers to " + path);
      const SettledStore* start = oldest_start_of_a_diff(own, buckets);
      std::vector<std::string> story = {
          start == nullptr
              ? "A backup serves a diff between snapshots, and none is left."
              : fmt::format("No diff starts before {}, and no compaction since then is "
                            "recorded to have consumed that file.",
                            start->text)};
      own.add_history(story, {request::History::About::chain});
      return broken(kNoStrayFiles, "no diff can need " + path, std::move(story));
    }
  }
  return {};
}

}  // namespace reclaimsim::om
