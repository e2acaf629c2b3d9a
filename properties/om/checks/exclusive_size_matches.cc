// Once settled, a snapshot's exclusive size is what deleting it alone would release.
#include <fmt/core.h>

#include <algorithm>

#include "model/om/usage.h"
#include "properties/om/checks/checks.h"
#include "properties/om/explain/words.h"

namespace reclaimsim::om {
namespace {

// The dead versions that only this snapshot shows.
void add_exclusive_keys(Story& story, const model::Bucket& bucket,
                        const model::Snapshot& snapshot) {
  constexpr std::size_t kLongestStory = 6;
  const auto kept = model::kept_versions(bucket);
  for (const auto& [path, entry] : snapshot.tree->entries) {
    const auto holders = kept.find(entry.version);
    if (holders == kept.end() || holders->second != 1 || story.size() == kLongestStory) continue;
    story.push_back(fmt::format("It alone shows {}, which ended with {} bytes.", shown(path),
                                bucket.dead.at(entry.version).bytes));
  }
}

}  // namespace

void check_exclusive_sizes(Rig& rig) {
  if (rig.failed() || !rig.can("exclusive-size")) return;
  const std::vector<SnapshotRow> rows = rig.ask(request::Snapshots{}).snapshots;
  for (const auto& [name, bucket] : rig.model.buckets) {
    const auto sizes = model::exclusive_bytes(bucket);
    for (const SnapshotRow& row : rows) {
      const model::Snapshot* snapshot =
          row.bucket == name && !row.deleted ? bucket.snapshot(row.name) : nullptr;
      if (snapshot == nullptr || row.exclusive_bytes == sizes.at(snapshot->identity)) continue;
      Story story = {fmt::format("Expected: {} bytes", sizes.at(snapshot->identity)),
                     fmt::format("Actual:   {} bytes", row.exclusive_bytes)};
      add_exclusive_keys(story, bucket, *snapshot);
      rig.add_history(story, About::size, row.bucket, row.name);
      return rig.fail(
          kExclusiveSizeMatches,
          fmt::format("the exclusive size of {} differs from the model: it is too {}",
                      store_text(row.bucket, row.name),
                      row.exclusive_bytes < sizes.at(snapshot->identity) ? "small" : "large"),
          std::move(story));
    }
  }
}

}  // namespace reclaimsim::om
