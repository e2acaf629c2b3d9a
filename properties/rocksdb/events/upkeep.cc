#include "properties/rocksdb/target/upkeep.h"

#include "properties/rocksdb/events/operation.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string list_some_files(Rig& rig, const Event& event) {
  Family* const family = rig.primary->family(family_of(event));
  rig.script.call("list_files({}, {})", family, event.arguments[0]);
  return rig
      .judge("listing " + event.arguments[0], list_files(rig.db(), family, event.arguments[0]))
      .reply;
}

std::string hold_work(Rig& rig, const Event& event) {
  rig.script.call("hold_briefly({})", event.arguments[0]);
  return rig.judge("holding " + event.arguments[0], hold_briefly(rig.db(), event.arguments[0]))
      .reply;
}

std::string call_resume(Rig& rig, const Event&) {
  rig.script.call("db->Resume()");
  return rig.judge("Resume", rig.db().Resume(), Refusal::is_allowed).reply;
}

}  // namespace

std::vector<Operation> upkeep_operations() {
  using enum EventSpec::Role;
  return {
      {{"list-files",
        {choice_field("what", {"wals", "live", "tables", "sizes"})},
        {family_field(), during_any_job()},
        check,
        "GetSortedWalFiles, GetLiveFiles, GetPropertiesOfAllTables or GetApproximateSizes"},
       list_some_files,
       {1, Feature::log}},
      {{"hold",
        {choice_field("what", {"background", "manual", "wal"})},
        {},
        request,
        "PauseBackgroundWork, DisableManualCompaction or LockWAL, and the call that undoes it"},
       hold_work,
       {1, Feature::options}},
      {{"resume", {}, {}, request, "Resume, which one client also calls after each error"},
       call_resume,
       {0, Feature::faults}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
