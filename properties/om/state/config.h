// The settings of one run. The harness obeys those in Config, and the target the rest.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "reclaimsim/subject.h"

namespace reclaimsim::om {

// What `explore` may try.
struct Bounds {
  std::string requests = {};
  std::uint64_t keys = 0;
  std::uint64_t writes = 0;
  std::uint64_t snapshots = 0;
  std::optional<std::uint64_t> crashes = {};  // none for any number
  bool symmetry = true;
  bool shortcuts = true;
  bool partial_order = true;
  bool only_snapshot_services = false;
};

struct Config {
  explicit Config(const Setup& setup);

  bool auto_flush;
  bool compaction;
  bool in_memory;
  Bounds bounds;
};

std::vector<SettingSpec> setting_specs();
bool is_harness_setting(std::string_view key);

}  // namespace reclaimsim::om
