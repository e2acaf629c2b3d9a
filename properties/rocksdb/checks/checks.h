// The properties. docs/rocksdb.md says what each holds, and on which of RocksDB's promises.
#pragma once

#include <string>

#include "properties/rocksdb/state/rig.h"
#include "properties/rocksdb/target/reading.h"

namespace reclaimsim::rocksdb_subject {

// Compares what one reader gets from one family with the model. A read may fail once a fault has
// struck, but may never answer wrongly.
struct Comparison {
  Rig& rig;
  std::string_view property;
  std::string where;  // as "at snapshot s"; empty for the primary's latest state
  std::string_view family;
  const model::Rows& expected;
  std::span<const model::Write> unspecified_ranges = {};

  bool succeeded(std::string_view call, const Status& status) const;
  void answer(std::string_view call, const std::string& key, const Answer& found) const;
  void listing(std::string_view call, const Listing& found) const;

  // The same in an exported program.
  [[nodiscard]] Code as_code(const Instance& instance, const rocksdb::Snapshot* snapshot = nullptr,
                             const rocksdb::Transaction* transaction = nullptr) const;

  // By Get, by MultiGet, by a scan each way, and as the settings say by GetMergeOperands or
  // GetEntity.
  void everything(const Instance& instance, ReadPoint point = {}) const;
};

// read-matches-model: the latest state and each snapshot.
void check_reads(Rig& rig);

// The same for another instance, which must have just the families of `expected`.
void check_instance(Rig& rig, std::string_view property, const std::string& where,
                    const Instance& instance, const model::Store& expected);

// Opens a checkpoint or a restored backup on a copy of the disk, which leaves it as it is.
void check_copy(Rig& rig, std::string_view property, const std::string& what, const Copy& copy,
                Opening::Mode mode);

// Whether a crash may leave `found`. If so, `history` goes on from there. `what` found it.
bool check_prefix(Rig& rig, std::string_view property, const std::string& what, History& history,
                  Loss loss, const model::Store& found);

// recovers: goes on after the fault that has struck, by Resume() or by opening again.
void recover_from_fault(Rig& rig);

// Opens the primary, which is closed, through any faults that strike meanwhile.
void open_and_check(Rig& rig, std::string after);

// no-referenced-reclaim: every file that RocksDB calls live is there.
void check_live_files(Rig& rig);

// no-leak: no other table or blob file is; and none at all, once nothing is left to keep.
void check_no_strays(Rig& rig);
void check_no_files(Rig& rig, const std::string& directory, std::string_view after);

// no-leak: WALs, manifests and temporary files do not pile up from one open to the next; and once
// all is closed, no file is open.
void check_spare_files(Rig& rig);
void check_nothing_is_open(Rig& rig);

}  // namespace reclaimsim::rocksdb_subject
