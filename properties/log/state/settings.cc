#include "properties/log/state/settings.h"

namespace reclaimsim::log {

std::vector<kit::Setting> settings() {
  return {
      // Each scheme with bit vectors has as many moving parts as the other three together.
      {choice_among("tombstones", kSchemeNames),
       "plain conjoined four-field bit-vector bit-vector tombstone-log tombstone-log",
       "how the log records a death"},
      {choice_field("overwrite-marks", {"deferred", "immediate"}), "deferred deferred immediate",
       "with bit vectors, when an overwrite marks the old version dead"},
      {choice_field("segment-versions", {"in-log", "outside-log"}), "in-log outside-log",
       "with bit vectors, where the head keeps the versions that have risen since its digest"},
      {number_field("segment-bytes", 128, kMostSimulatedSegmentBytes), "512 512 128 129 200 4096",
       "the size of a segment; key and value may take half of it, less 32"},
      {number_field("backups", 1, kMostBackups), "3 3 3 1 2 4 5", "backup servers"},
      {number_field("replicas", 1, kMostBackups), "2 2 1 3",
       "copies of a segment, up to one a backup"},
      {number_field("partitions", 1, 64), "2 2 1 3 7", "parts that a recovery is split into"},
      {number_field("cleaner-segments", 1, 64), "1 1 2 8", "victims in one pass of the cleaner"},
      {number_field("cleaner-entries", 1, 4096), "64 64 1 3",
       "entries that it looks at in one step"},
      {number_field("explore-keys", 1, 26), "2", "keys that explore writes"},
      {number_field("explore-writes", 0, 100), "3", "puts and deletes on one path"},
      {number_field("explore-rolls", 0, 100), "2", "rolls on one path"},
      {number_field("explore-outages", 0, 100), "0", "backups that go down on one path"},
      {number_field("explore-crashes", 1, 100), "1", "recoveries after which a path ends"},
      {number_field("explore-operations", 0, 1000), "0",
       "how many of the next file operations a fault may be aimed at"},
  };
}

model::Limits limits_from(const Setup& setup) {
  return {.object_bytes = setup.number("segment-bytes") / 2 - 32,
          .backups = setup.number("backups"),
          .replicas = std::min(setup.number("replicas"), setup.number("backups"))};
}

}  // namespace reclaimsim::log
