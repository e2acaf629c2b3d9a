#include <algorithm>

#include "model/om/usage.h"

namespace reclaimsim::om::model {
namespace {

bool is_simple_name(std::string_view name) {
  return !name.empty() && name.find('/') == std::string_view::npos;
}

// Of so many deleted snapshots, how many to take as unpurged when `refusal` hangs on that.
std::size_t unpurged(std::size_t deleted, const Heard& heard, Answer refusal) {
  return std::min(deleted, heard.unpurged.value_or(heard.answer == refusal ? deleted : 0));
}

}  // namespace

const Snapshot* Bucket::snapshot(std::string_view name) const {
  const auto found = std::find_if(snapshots.begin(), snapshots.end(),
                                  [&](const Snapshot& each) { return each.name == name; });
  return found == snapshots.end() ? nullptr : &*found;
}

const Bucket* Store::bucket(std::string_view name) const {
  const auto found = buckets.find(name);
  return found == buckets.end() ? nullptr : &found->second;
}

Bucket* Store::changing(std::string_view name) {
  const auto found = buckets.find(name);
  return found == buckets.end() ? nullptr : &found->second;
}

Answer Store::create_bucket(const std::string& name, bool has_directories) {
  if (!is_simple_name(name)) return "invalid-name";
  if (buckets.contains(name)) return "bucket-exists";
  buckets[name].tree = {.has_directories = has_directories, .root = Identity{++serial}};
  return kOk;
}

Answer Store::delete_bucket(std::string_view name, const Heard& heard) {
  constexpr Answer kHasSnapshots = "bucket-has-snapshots";
  const auto found = buckets.find(name);
  if (found == buckets.end()) return "no-such-bucket";
  const Bucket& home = found->second;
  if (!home.tree.entries.empty() ||
      std::any_of(uploads.begin(), uploads.end(),
                  [&](const Upload& each) { return each.bucket == name; })) {
    return "bucket-not-empty";
  }
  if (!home.snapshots.empty() || unpurged(home.deleted_snapshots, heard, kHasSnapshots) > 0) {
    return kHasSnapshots;
  }
  buckets.erase(found);
  return kOk;
}

Answer Store::set_limits(std::string_view name, Limits limits, const Heard& heard) {
  Bucket* found = changing(name);
  if (found == nullptr) return "no-such-bucket";
  if (rules.low_quota_is_refused && heard.answer == kOverQuota) {
    const Usage most = live_usage(*this, name) + found->dead_usage;
    const auto too_low = [](std::optional<std::uint64_t> limit, std::uint64_t usage) {
      return limit && (*limit == 0 || *limit < usage);
    };
    if (too_low(limits.bytes, most.bytes) || too_low(limits.names, most.names)) return kOverQuota;
  }
  found->limits = limits;
  return kOk;
}

Answer Store::create_snapshot(std::string_view name, const std::string& snapshot,
                              const Heard& heard) {
  constexpr Answer kTooMany = "too-many-snapshots";
  Bucket* found = changing(name);
  if (found == nullptr) return "no-such-bucket";
  if (!is_simple_name(snapshot)) return "invalid-name";
  if (found->snapshot(snapshot) != nullptr) return "snapshot-exists";
  std::size_t active = 0;
  std::size_t deleted = 0;
  for (const auto& each : buckets) {
    active += each.second.snapshots.size();
    deleted += each.second.deleted_snapshots;
  }
  if (active + unpurged(deleted, heard, kTooMany) >= most_snapshots) return kTooMany;
  found->snapshots.push_back(
      {snapshot, Identity{++serial}, std::make_shared<const Tree>(found->tree)});
  return kOk;
}

Answer Store::delete_snapshot(std::string_view name, std::string_view snapshot) {
  Bucket* found = changing(name);
  if (found == nullptr || found->snapshot(snapshot) == nullptr) return "no-such-snapshot";
  std::erase_if(found->snapshots, [&](const Snapshot& each) { return each.name == snapshot; });
  ++found->deleted_snapshots;
  return kOk;
}

void Store::settled() {
  for (auto& [name, each] : buckets) {
    each.dead_usage = kept_usage(each);
    each.subtree_usage = {std::min(each.subtree_usage.bytes, each.dead_usage.bytes),
                          std::min(each.subtree_usage.names, each.dead_usage.names)};
    decltype(each.dead) kept;
    for (const auto& [version, holders] : kept_versions(each))
      kept[version] = each.dead.at(version);
    each.dead = std::move(kept);
    each.deleted_snapshots = 0;
  }
}

}  // namespace reclaimsim::om::model
