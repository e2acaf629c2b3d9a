#include "properties/om/target/service.h"

namespace reclaimsim::om {

std::string_view word_of(Service service) {
  switch (service) {
    case Service::key_gc:
      return "key-gc";
    case Service::deep_clean:
      return "deep-clean";
    case Service::dir_gc:
      return "dir-gc";
    case Service::snapshot_gc:
      return "snapshot-gc";
    case Service::compaction:
      return "compaction";
    case Service::open_key_gc:
      return "open-key-gc";
    case Service::upload_gc:
      return "upload-gc";
  }
  return {};
}

std::optional<Service> service_named(std::string_view word) {
  for (const Service service : kServices) {
    if (word_of(service) == word) return service;
  }
  return std::nullopt;
}

std::span<const std::string_view> steps_of(Service service) {
  using Word = std::string_view;
  static constexpr auto kKeys =
      std::to_array<Word>({"capture", "list", "filter", "validate", "free", "submit", "apply"});
  static constexpr auto kDirectories = std::to_array<Word>({"capture", "scan", "apply"});
  static constexpr auto kSnapshots = std::to_array<Word>({"lock", "read", "move"});
  static constexpr auto kCompaction =
      std::to_array<Word>({"checkpoint", "gc-lock", "diff", "ingest", "replace-tables",
                           "cache-lock", "swap", "commit"});
  static constexpr auto kExpiry = std::to_array<Word>({"scan"});
  if (reclaims_keys(service)) return kKeys;
  if (service == Service::dir_gc) return kDirectories;
  if (service == Service::snapshot_gc) return kSnapshots;
  if (service == Service::compaction) return kCompaction;
  return kExpiry;
}

}  // namespace reclaimsim::om
