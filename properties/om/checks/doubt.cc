#include "properties/om/checks/doubt.h"

#include <algorithm>

#include "model/om/usage.h"

namespace reclaimsim::om {
namespace {

constexpr std::string_view kPromise = "exact-limits";

// With an empty name, in all buckets.
std::optional<std::size_t> count_unpurged(Rig& rig, std::string_view bucket) {
  if (!rig.can(kPromise) || !rig.can("chain")) return std::nullopt;
  return std::ranges::count_if(rig.ask(request::Snapshots{}).snapshots,
                               [&](const SnapshotRow& row) {
                                 return row.deleted && (bucket.empty() || row.bucket == bucket);
                               });
}

}  // namespace

std::optional<model::Usage> counted_usage(Rig& rig, std::string_view bucket) {
  const model::Bucket* home = rig.model.bucket(bucket);
  if (home == nullptr || (!home->limits.bytes && !home->limits.names) || !rig.can(kPromise) ||
      !rig.can("usage"))
    return std::nullopt;
  const Answer answer = rig.ask(request::Usage{std::string(bucket)});
  if (!answer.ok() || !answer.retained) return std::nullopt;
  return answer.used + *answer.retained;
}

std::optional<std::size_t> unpurged_in(Rig& rig, std::string_view bucket) {
  const model::Bucket* home = rig.model.bucket(bucket);
  return home != nullptr && home->deleted_snapshots > 0 ? count_unpurged(rig, bucket)
                                                        : std::nullopt;
}

std::optional<std::size_t> unpurged_near_limit(Rig& rig) {
  std::size_t most = 0;
  for (const auto& [name, bucket] : rig.model.buckets)
    most += bucket.snapshots.size() + bucket.deleted_snapshots;
  return most >= rig.model.most_snapshots ? count_unpurged(rig, {}) : std::nullopt;
}

}  // namespace reclaimsim::om
