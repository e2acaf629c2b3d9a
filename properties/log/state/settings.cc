#include "properties/log/state/settings.h"

namespace reclaimsim::log {
namespace {

constexpr std::uint64_t kLeastSimulatedSegmentBytes = 128;

SettingSpec number_setting(const char* name, std::uint64_t least, std::uint64_t most,
                           const char* default_value, const char* help) {
  return {number_field(name, least, most), default_value, help};
}

}  // namespace

std::vector<SettingSpec> setting_specs() {
  return {
      {choice_among("tombstones", kSchemeNames), "plain", "how the log records a death"},
      {choice_field("overwrite-marks", {"deferred", "immediate"}), "deferred",
       "with bit vectors, when an overwrite marks the old version dead"},
      {choice_field("segment-versions", {"in-log", "outside-log"}), "in-log",
       "with bit vectors, where the head keeps the versions that have risen since its digest"},
      number_setting("segment-bytes", kLeastSimulatedSegmentBytes, kMostSimulatedSegmentBytes,
                     "512", "the size of a segment; key and value may take half of it, less 32"),
      number_setting("backups", 1, kMostBackups, "3", "backup servers"),
      number_setting("replicas", 1, kMostBackups, "2", "copies of a segment, up to one a backup"),
      number_setting("partitions", 1, 64, "2", "parts that a recovery is split into"),
      number_setting("cleaner-segments", 1, 64, "1", "victims in one pass of the cleaner"),
      number_setting("cleaner-entries", 1, 4096, "64", "entries that it looks at in one step"),
      number_setting("explore-keys", 1, 26, "2", "keys that explore writes"),
      number_setting("explore-writes", 0, 100, "3", "puts and deletes on one path"),
      number_setting("explore-rolls", 0, 100, "2", "rolls on one path"),
      number_setting("explore-outages", 0, 100, "0", "backups that go down on one path"),
      number_setting("explore-crashes", 1, 100, "1", "recoveries after which a path ends"),
      number_setting("explore-operations", 0, 1000, "0",
                     "how many of the next file operations a fault may be aimed at"),
  };
}

model::Limits limits_from(const Setup& setup) {
  return {.object_bytes = setup.number("segment-bytes") / 2 - 32,
          .backups = setup.number("backups"),
          .replicas = std::min(setup.number("replicas"), setup.number("backups"))};
}

}  // namespace reclaimsim::log
