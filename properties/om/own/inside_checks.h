// The checks that need our server's tables or files, one file each. They go by what is stored and
// by the model, and not by the server's flags and counts.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "impl/om/keys/buckets.h"
#include "properties/om/own/own_target.h"

namespace reclaimsim::om {

using Finding = std::optional<Failure>;

inline Finding broken(std::string_view property, std::string message,
                      std::vector<std::string> story = {}) {
  return Failure{std::string(property), std::move(message), std::move(story)};
}

// A snapshot or a live bucket, as the model has it and as it is stored, once all is settled.
struct SettledStore {
  std::string text;  // "snapshot s1 of b"
  const model::Tree* tree = nullptr;
  const model::Snapshot* snapshot = nullptr;  // null for the live bucket
  impl::SnapshotId id = {};
  std::string path = {};
  std::shared_ptr<const store::Database> database = {};
};

struct SettledBucket {
  const model::Bucket* model = nullptr;
  impl::Bucket stored;
  std::vector<SettledStore> snapshots;  // oldest first
  SettledStore live;
};

using SettledBuckets = std::vector<SettledBucket>;

Finding check_no_leaked_rows(const OwnTarget& own, const model::Store& model,
                             const SettledBuckets& buckets);
Finding check_no_stray_files(const OwnTarget& own, const SettledBuckets& buckets);
Finding check_stored_once(const OwnTarget& own, const SettledBuckets& buckets);

// intervals_used.cc: once settled, and after a step of the service.
Finding check_intervals_kept(const OwnTarget& own, const SettledBuckets& buckets);
Finding check_intervals_used(const OwnTarget& own, Service service);

// bounds.cc
Finding check_cache_bounded(const OwnTarget& own);
Finding check_request_fits(const OwnTarget& own, const impl::Request& request);

}  // namespace reclaimsim::om
