#include "model/om/usage.h"

#include <algorithm>

namespace reclaimsim::om::model {

Usage live_usage(const Store& store, std::string_view bucket) {
  const Bucket& home = *store.bucket(bucket);
  return {home.live_bytes, home.tree.entries.size()};
}

std::map<Version, std::size_t> kept_versions(const Bucket& bucket) {
  std::map<Version, std::size_t> kept;
  if (bucket.dead.empty()) return kept;
  for (const Snapshot& snapshot : bucket.snapshots) {
    for (const auto& [path, entry] : snapshot.tree->entries) {
      if (bucket.dead.contains(entry.version)) ++kept[entry.version];
    }
  }
  return kept;
}

Usage kept_usage(const Bucket& bucket) {
  Usage usage;
  for (const auto& [version, holders] : kept_versions(bucket)) {
    const Dead& dead = bucket.dead.at(version);
    if (dead.charged) usage += {dead.bytes, 1};
  }
  return usage;
}

std::map<Identity, std::uint64_t> exclusive_bytes(const Bucket& bucket) {
  std::map<Identity, std::uint64_t> bytes;
  const auto kept = kept_versions(bucket);
  for (const Snapshot& snapshot : bucket.snapshots) {
    std::uint64_t& sum = bytes[snapshot.identity];
    for (const auto& [path, entry] : snapshot.tree->entries) {
      const auto holders = kept.find(entry.version);
      if (holders != kept.end() && holders->second == 1) sum += bucket.dead.at(entry.version).bytes;
    }
  }
  return bytes;
}

bool fits(const Store& store, std::string_view bucket, Usage need, const Heard& heard) {
  const Bucket& home = *store.bucket(bucket);
  const Limits& limits = home.limits;
  if (!limits.bytes && !limits.names) return true;
  const Usage live = live_usage(store, bucket);
  const Usage least = live + kept_usage(home);
  const Usage most = live + home.dead_usage;
  const Usage counted = heard.usage.value_or(heard.answer == kOverQuota ? most : least);
  const Usage total = need + Usage{std::min(std::max(counted.bytes, least.bytes), most.bytes),
                                   std::min(std::max(counted.names, least.names), most.names)};
  return (need.bytes == 0 || total.bytes <= limits.bytes.value_or(total.bytes)) &&
         (need.names == 0 || total.names <= limits.names.value_or(total.names));
}

}  // namespace reclaimsim::om::model
