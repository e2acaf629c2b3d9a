#include "model/om/references.h"

#include <algorithm>

#include "model/om/usage.h"

namespace reclaimsim::om::model {

void visit_references(const Store& store, const std::function<void(const Reference&)>& visit) {
  using Kind = Reference::Kind;
  for (const auto& [name, bucket] : store.buckets) {
    for (const auto& [path, entry] : bucket.tree.entries) {
      visit({Kind::key, name, path, &entry.blocks, entry.version});
    }
    for (const Snapshot& snapshot : bucket.snapshots) {
      for (const auto& [path, entry] : snapshot.tree->entries) {
        visit({Kind::snapshot, name, path, &entry.blocks, entry.version, snapshot.name});
      }
    }
  }
  for (const auto& [id, writer] : store.writers) {
    if (!writer.forfeit) visit({Kind::open_key, writer.bucket, writer.key, &writer.blocks});
  }
  for (const Upload& upload : store.uploads) {
    for (const auto& [number, part] : upload.parts) {
      visit({Kind::part, upload.bucket, upload.key, &part.blocks});
    }
  }
}

std::vector<Block> keepable_blocks(const Store& store) {
  std::vector<Block> blocks;
  const auto add = [&](const Blocks& more) {
    blocks.insert(blocks.end(), more.begin(), more.end());
  };
  visit_references(store, [&](const Reference& reference) { add(*reference.blocks); });
  for (const auto& [id, writer] : store.writers) {
    if (writer.forfeit) add(writer.blocks);
  }
  for (const auto& [name, bucket] : store.buckets) {
    for (const auto& [version, holders] : kept_versions(bucket))
      add(bucket.dead.at(version).blocks);
  }
  std::sort(blocks.begin(), blocks.end());
  return blocks;
}

}  // namespace reclaimsim::om::model
