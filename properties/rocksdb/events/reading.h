// What the events that read have in common.
#pragma once

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/events/operation.h"

namespace reclaimsim::rocksdb_subject {

// What an event reads, by its options `family`, `snapshot` and `transaction`.
struct Source {
  std::string objection = {};  // if not empty, the rest is unset
  std::string where = {};
  std::string family = {};
  model::Rows rows = {};
  Writes unspecified_ranges = {};
  ReadPoint point = {};
  rocksdb::ReadOptions options = {};
  rocksdb::Transaction* transaction = nullptr;

  [[nodiscard]] Comparison comparison(Rig& rig) const {
    return {rig, "read-matches-model", where, family, rows, unspecified_ranges};
  }
  [[nodiscard]] Code as_code(Rig& rig) const {
    return rig.script ? comparison(rig).as_code(*rig.primary, options.snapshot, transaction)
                      : Code();
  }
};

Source source_of(const Rig& rig, const Event& event);

}  // namespace reclaimsim::rocksdb_subject
