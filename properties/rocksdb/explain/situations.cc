#include "properties/rocksdb/explain/situations.h"

#include <algorithm>

namespace reclaimsim::rocksdb_subject {
namespace {

bool any_family_has(const Instance& instance, const std::string& property) {
  return std::ranges::any_of(instance.families(), [&](const auto& family) {
    std::uint64_t count = 0;
    return instance.db().GetIntProperty(family.second, property, &count) && count > 0;
  });
}

}  // namespace

void note_before_close(Rig& rig) {
  if (rig.recorder.narrating() &&
      any_family_has(*rig.primary, rocksdb::DB::Properties::kNumImmutableMemTable)) {
    rig.recorder.note("closes while a memtable waits to be flushed");
  }
}

void note_before_catching_up(Rig& rig) {
  using Properties = rocksdb::DB::Properties;
  if (rig.recorder.narrating() &&
      (any_family_has(*rig.secondary, Properties::kNumEntriesActiveMemTable) ||
       any_family_has(*rig.secondary, Properties::kNumEntriesImmMemTables))) {
    rig.recorder.note("the secondary has writes in a memtable");
  }
}

void note_before_resume(Rig& rig) {
  if (!rig.recorder.narrating()) return;
  if (std::exchange(rig.has_resumed, true)) rig.recorder.note("resumes once more since it opened");
  if (!rig.disk.strikes().empty() && rig.disk.strikes().back().ends_with("sync " + kDirectory))
    rig.recorder.note("resumes after a failed sync of its directory");
}

void note_before_recovery(Rig& rig, Loss loss) {
  if (rig.recorder.narrating() && rig.history.allowed(loss).size() > 2)
    rig.recorder.note("several unsynced writes were at risk");
}

void note_after_recovery(Rig& rig) {
  if (rig.recorder.narrating() && rig.history.allowed(Loss::power).size() > 1)
    rig.recorder.note("has recovered writes that are still unsynced");
}

}  // namespace reclaimsim::rocksdb_subject
