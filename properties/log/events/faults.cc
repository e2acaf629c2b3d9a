// Outages of backups, and faults of the disk.
#include <utility>

#include "properties/log/events/operation.h"
#include "properties/log/events/restart.h"
#include "properties/log/state/settings.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::log {
namespace {

constexpr const char* kNoSuchBackup = "refused: no such backup";

std::optional<target::BackupId> backup_of(const Rig& rig, const Event& event) {
  const std::uint64_t backup = to_number(event.argument(0));
  if (backup >= rig.state.store.limits().backups) return std::nullopt;
  return static_cast<target::BackupId>(backup);
}

std::string run_backup_down(const Rig& rig, const Event& event) {
  const auto backup = backup_of(rig, event);
  if (!backup) return kNoSuchBackup;
  Budget::spend(rig.state.budget.outages);
  rig.target.take_down(*backup, event.number("after", 0));
  return "ok";
}

std::string run_backup_up(const Rig& rig, const Event& event) {
  const auto backup = backup_of(rig, event);
  if (!backup) return kNoSuchBackup;
  rig.target.bring_up(*backup);
  return rig.target.has_master() ? "ok" : recover_and_check(rig);
}

std::string run_disk_fault(const Rig& rig, const Event& event) {
  rig.target.inject_disk_fault(event);
  return "armed";
}

}  // namespace

std::vector<Operation> fault_operations() {
  constexpr auto kRole = EventSpec::Role::fault;
  const std::vector<Field> backup{number_field("backup", 0, kMostBackups - 1)};
  const std::vector<Field> after{number_field("after", 0, kMostCount)};
  std::vector<Operation> operations{
      {{"backup-down", backup, after, kRole,
        "the backup stops answering, now or after so many more messages"},
       run_backup_down},
      {{"backup-up", backup, {}, kRole, "the backup answers again, with the files it had"},
       run_backup_up}};
  for (EventSpec& spec : harsh_fault_events()) {
    operations.push_back({std::move(spec), run_disk_fault});
  }
  for (Operation& operation : operations) operation.needs_master = false;
  return operations;
}

}  // namespace reclaimsim::log
