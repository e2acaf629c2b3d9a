// What a bucket holds against its quota.
#pragma once

#include "model/om/store.h"

namespace reclaimsim::om::model {

constexpr Answer kOverQuota = "quota-exceeded";

inline Usage& operator+=(Usage& sum, Usage more) {
  sum = {sum.bytes + more.bytes, sum.names + more.names};
  return sum;
}
inline Usage operator+(Usage sum, Usage more) { return sum += more; }

// Keys, directories and committed parts.
Usage live_usage(const Store& store, std::string_view bucket);

// The dead versions that snapshots show, and how many show each.
std::map<Version, std::size_t> kept_versions(const Bucket& bucket);
// What those cost. The cost of all dead versions lies between this and Bucket::dead_usage.
Usage kept_usage(const Bucket& bucket);
// For each snapshot, the bytes that deleting it alone would release.
std::map<Identity, std::uint64_t> exclusive_bytes(const Bucket& bucket);

bool fits(const Store& store, std::string_view bucket, Usage need, const Heard& heard);

}  // namespace reclaimsim::om::model
