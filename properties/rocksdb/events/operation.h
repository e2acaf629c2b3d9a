// An event's grammar, beside what it does to RocksDB and to the model.
#pragma once

#include <string>
#include <vector>

#include "properties/rocksdb/state/rig.h"
#include "reclaimsim/kit/operations.h"

namespace reclaimsim::rocksdb_subject {

// Each seed uses some of these.
enum class Feature {
  core,
  deletes,
  ranges,
  merges,
  batches,
  write_once,
  log,
  snapshots,
  reads,
  iterators,
  compaction,
  dropping,
  ingestion,
  families,
  checkpoints,
  exports,
  backups,
  followers,
  transactions,
  options,
  faults,
  corruption,
  history,
};

// Whether events that wait for a job, by `during=`, run inside the jobs of this event.
enum class Jobs { run_alone, run_deferred_events };
using Operation = kit::Operation<Rig, kit::Nothing, Jobs>;

const kit::Operations<Operation>& operations();

std::vector<Operation> write_operations();
std::vector<Operation> read_operations();
std::vector<Operation> iterator_operations();
std::vector<Operation> compaction_operations();
std::vector<Operation> ingestion_operations();
std::vector<Operation> family_operations();
std::vector<Operation> copy_operations();
std::vector<Operation> backup_operations();
std::vector<Operation> transaction_operations();
std::vector<Operation> lifecycle_operations();
std::vector<Operation> fault_operations();
std::vector<Operation> upkeep_operations();

std::string perform(Rig& rig, const Event& event);
Ending open_backup_engine(Rig& rig);  // unless it is open

// Fields that many events share.
Field flag(std::string name);
Field key_field(std::string name, Field::Count count = Field::Count::one);
Field family_field();
Field during_any_job();
Field during_compaction();  // for events that would wait for the flush that they are inside

bool is_set(const Event& event, std::string_view name);
bool is_error(const Event& event);  // a fault that the process outlives
std::string family_of(const Event& event);
std::string refused(std::string_view reason);

}  // namespace reclaimsim::rocksdb_subject
