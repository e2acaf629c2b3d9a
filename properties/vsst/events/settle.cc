#include "properties/vsst/checks/checks.h"
#include "properties/vsst/checks/read_matches_model.h"
#include "properties/vsst/events/operation.h"

namespace reclaimsim::vsst {
namespace {

void run_all_services(Rig& rig) {
  std::vector<std::string> services = {"cleanup", "ingest", "compaction"};
  std::ranges::copy(rig.target->own_services(), std::back_inserter(services));
  run_to_end(rig, services, [](const Rig&) { return false; });
}

// What one means of collecting frees, the next may need. And a store may spare the files that it
// has written to until it is opened again.
void collect_emptied_store(Rig& rig) {
  constexpr int kRounds = 3;
  const std::vector<std::string> story = rig.history.about({.keys = model::Range()});
  for (int round = 0; has_excess_bytes(rig); ++round) {
    if (round == kRounds) return report_excess_bytes(rig, story);
    if (round > 0) recover(rig);
    rig.target->set_emptied(true);
    if (rig.target->can("start-compaction") && !rig.interrupted()) apply_compact(rig, {"compact"});
    rig.target->set_emptied(false);
    check_step(rig);
    run_all_services(rig);
  }
}

}  // namespace

void apply_settle(Rig& rig) {
  rig.target->disarm();
  if (rig.target->is_black_box() && rig.halted()) recover(rig);
  finish_checkpoint(rig);
  check_step(rig);
  run_all_services(rig);
  if (!rig.target->can(kDeletesPromptly) && rig.target->can(kFlushes) && !rig.interrupted()) {
    apply_flush(rig, {});
    check_step(rig);
    run_all_services(rig);
  }
  if (!rig.target->can(kFlushes) && !rig.model.live.empty()) rig.target->holds_flushed_keys();
  if (!rig.interrupted()) check_no_leak(rig);
  collect_emptied_store(rig);
  audit_reads(rig, Rig::Audit::full);
  check_checkpoints(rig, "read-matches-model");
  for (const auto& [name, iterator] : rig.model.iterators) {
    if (!rig.interrupted()) check_open_iterator(rig, name);
  }
  check_step(rig);
}

}  // namespace reclaimsim::vsst
