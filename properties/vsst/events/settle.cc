#include "properties/vsst/checks/checks.h"
#include "properties/vsst/checks/read_matches_model.h"
#include "properties/vsst/events/operation.h"

namespace reclaimsim::vsst {

void apply_settle(Rig& rig) {
  const auto run_all = [&] {
    run_to_end(rig, {Service::cleanup, Service::ingest, Service::compaction},
               [](const Rig&) { return false; });
  };
  rig.target->disarm();
  finish_checkpoint(rig);
  check_step(rig);
  run_all();
  if (!rig.target->can(kDeletesPromptly) && !rig.interrupted()) {
    apply_flush(rig, {});
    check_step(rig);
    run_all();
  }
  if (!rig.interrupted()) check_no_leak(rig);
  audit_reads(rig, Rig::Audit::full);
  check_checkpoints(rig, "read-matches-model");
  for (const auto& [name, iterator] : rig.model.iterators) {
    if (!rig.interrupted()) check_open_iterator(rig, name);
  }
  check_step(rig);
}

}  // namespace reclaimsim::vsst
