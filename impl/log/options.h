// How a cluster is set up, and what it runs on.
#pragma once

#include <cstddef>
#include <cstdint>

#include "impl/log/bugs.h"
#include "impl/log/ids.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class Env;
}

namespace reclaimsim::log {

class Observer;

// How the log records that an object is dead.
enum class Scheme {
  plain,          // a tombstone with the whole key
  conjoined,      // the same, but an overwrite carries its tombstone and shares the key with it
  four_field,     // a tombstone of version, segment, table and key hash
  bit_vector,     // no tombstone: a bit beside each replica of the object's segment
  tombstone_log,  // the same bits, but a delete only adds a tombstone to a log of its own
};

constexpr bool uses_bits(Scheme scheme) {
  return scheme == Scheme::bit_vector || scheme == Scheme::tombstone_log;
}

// How the head says that a segment's version has risen since its digest.
enum class SegmentVersions {
  in_log,       // in a note, which is an entry of the log
  outside_log,  // its backups keep the version beside their replicas
};

inline constexpr std::size_t kLeastSegmentBytes = 128;
inline constexpr std::size_t kMostSegmentBytes = std::size_t{64} << 20U;
inline constexpr std::size_t kMostKeyBytes = 65535;

// All but `backups` may change between one opening and the next.
struct Options {
  Scheme scheme = Scheme::plain;
  // Key and value together may take half of this, less 32 bytes: an overwrite and its tombstone
  // must fit in one segment.
  std::size_t segment_bytes = std::size_t{8} << 20U;
  std::uint32_t backups = 3;
  std::uint32_t replicas = 2;
  std::uint32_t partitions = 2;       // of a recovery
  std::size_t cleaner_segments = 4;   // victims in one pass
  std::size_t cleaner_entries = 256;  // looked at in one step
  bool defer_overwrite_marks = true;  // only with bits
  Bug bug = Bug::none;
  SegmentVersions segment_versions = SegmentVersions::in_log;  // only with bits
};

// The way to the backups. This one never fails.
class Network {
 public:
  virtual ~Network() = default;
  // What the failure detector says now.
  [[nodiscard]] virtual bool reachable(BackupId /*backup*/) const { return true; }
  // Asked once for each message. A message that is not delivered has no effect.
  virtual bool deliver(BackupId /*backup*/) { return true; }
};

// All of these outlive the cluster.
struct Environment {
  rocksdb::Env* env = nullptr;
  Network* network = nullptr;    // optional
  Observer* observer = nullptr;  // optional
};

}  // namespace reclaimsim::log
