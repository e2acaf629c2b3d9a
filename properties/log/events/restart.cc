#include "properties/log/events/operation.h"

#include <fmt/core.h>

#include "properties/log/checks/checks.h"

namespace reclaimsim::log {

std::string restart_after(const Rig& rig, const target::Stop& stop) {
  if (!stop.by_disk_fault &&
      !rig.reporter.report(check_stop(rig.state.store, rig.target.backups_up(), stop.answer))) {
    return "stopped";
  }
  if (stop.in_cleaning) rig.probe("crash-in-cleaning");
  Budget::spend(rig.state.budget.crashes);
  return (stop.by_disk_fault ? "crashed; " : "stopped; ") + recover_and_check(rig);
}

std::string recover_and_check(const Rig& rig) {
  model::Store& store = rig.state.store;
  const target::Answer answer = rig.target.recover();
  if (answer.reply != model::Reply::ok) {
    if (!rig.reporter.report(check_failed_recovery(store, rig.target.backups_up(), answer))) {
      return "failed";
    }
    rig.probe("recovery-waits");
    return "recovery waits for a backup";
  }
  const model::Objects recovered = rig.target.objects();
  if (store.in_doubt()) {
    rig.probe(store.resolve(recovered) ? "write-in-doubt-kept" : "write-in-doubt-lost");
  }
  rig.reporter.report(check_nothing_returned(store, recovered));
  rig.reporter.report(check_nothing_lost(store, recovered));
  return fmt::format("recovered, objects: {}", recovered.size());
}

}  // namespace reclaimsim::log
