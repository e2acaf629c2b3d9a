// Where the compaction of one snapshot stands.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "impl/om/state/local_data.h"
#include "impl/om/tables/tables.h"

namespace reclaimsim::om::impl {

struct DeltaFile {
  Table table = {};
  std::string path = {};
};

struct Compactor {
  // The next step. `choose` filters a snapshot's files if that is still to do, or else checkpoints.
  enum class Phase : std::uint8_t {
    choose,
    gc_lock,
    diff,
    ingest,
    replace_tables,
    cache_lock,
    swap,
    commit,
    delete_old,
  };
  Phase phase = Phase::choose;
  SnapshotId snapshot = {};
  std::optional<SnapshotId> base = {};  // none for the first of a chain
  LocalData base_data = {};
  std::vector<DeltaFile> deltas = {};
  Milliseconds time = {};  // names the new copy
  std::string old_path = {};
};

}  // namespace reclaimsim::om::impl
