// A segment as a backup has it. A replica's file is the updates that it received, one frame each,
// so an update survives a crash whole or not at all.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "impl/log/entry.h"
#include "impl/log/ids.h"
#include "impl/log/segment_list.h"

namespace reclaimsim::log {

// What a head says of the rest of the log.
struct Digest {
  Version next_version = {};  // so that no version is used twice, even if its object is gone
  SegmentList segments = {};
};

// A whole replica, or an update: what to add to one.
struct Replica {
  std::optional<Digest> digest = {};  // only in a head
  std::string bytes = {};
  std::set<Bit> dead = {};
  SegmentVersion version = {};
  bool closed = false;
  bool of_tombstone_log = false;  // such a segment grows although it is closed
  // Only in a head: the versions that have risen since its digest, if they are kept outside the
  // log.
  std::map<SegmentId, SegmentVersion> demands = {};
};

inline constexpr std::size_t kDemandBytes = sizeof(SegmentId) + sizeof(SegmentVersion);

std::string encode_update(const Replica& update);

struct ParsedReplica {
  std::optional<Replica> replica;  // absent when no update is whole, or one before the last is bad
  bool torn = false;
};
ParsedReplica parse_replica(std::string_view file);

// The partition of a recovery that the entry belongs to.
std::size_t partition_of(const Entry& entry, std::size_t partitions);

// The objects that are not marked dead, and the tombstones, of each partition.
std::vector<std::string> split_by_partition(const Replica& replica, std::size_t partitions);

}  // namespace reclaimsim::log
