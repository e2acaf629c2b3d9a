// A backup server: one directory, with a file for each replica. It has no state but its files, and
// whatever it acknowledges is synced.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "impl/log/files.h"
#include "impl/log/ids.h"
#include "impl/log/replica.h"

namespace reclaimsim::log {

// The segment whose replicas have this file name, if any.
std::optional<SegmentId> segment_named(const std::string& name);

class Backup {
 public:
  Backup(rocksdb::Env& env, const std::string& cluster_directory, BackupId id);

  [[nodiscard]] const std::string& directory() const { return directory_; }
  [[nodiscard]] std::string path(SegmentId segment) const;

  // Both take the result of encode_update(). Creating replaces a stale replica.
  Status create(SegmentId segment, std::string_view update) const;
  Status update(SegmentId segment, std::string_view update) const;

  // Not synced: a replica that comes back after a power loss is a stray, and is swept again.
  Status remove(SegmentId segment) const;

  // Leaves out files that are not named like replicas.
  Status list(std::set<SegmentId>* segments) const;
  Status load(SegmentId segment, ParsedReplica* parsed) const;

 private:
  rocksdb::Env& env_;
  std::string directory_;
};

}  // namespace reclaimsim::log
