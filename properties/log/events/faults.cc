// Outages of backups, and faults of the disk.
#include <utility>

#include "properties/log/events/operation.h"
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

// Some backup is down.
Event draw_backup_up(Drawer& draw) {
  auto backup = static_cast<std::uint32_t>(draw.choices.below(draw.backups()));
  while (draw.target.is_up(target::BackupId{backup})) backup = (backup + 1) % draw.backups();
  return {"backup-up", {std::to_string(backup)}};
}

Event draw_outage(Drawer& draw) {
  Choices& choices = draw.choices;
  if (draw.target.backups_up() < draw.backups() && choices.one_in(2)) return draw_backup_up(draw);
  Event down{"backup-down", {std::to_string(choices.below(draw.backups()))}};
  return with_option(std::move(down), "after", choices.one_in(3) ? choices.below(8) : 0);
}

Event draw_fault(Drawer& draw) { return draw.habits.swarm.draw_fault(draw.choices); }

}  // namespace

std::vector<Operation> fault_operations() {
  constexpr auto kRole = EventSpec::Role::fault;
  const std::vector<Field> backup{number_field("backup", 0, kMostBackups - 1)};
  const std::vector<Field> after{number_field("after", 0, kMostCount)};
  std::vector<Operation> operations{
      {{"backup-down", backup, after, kRole,
        "the backup stops answering, now or after so many more messages"},
       run_backup_down,
       {6, Topic::outages},
       draw_outage,
       Needs::nothing,
       only_a_crash},
      {{"backup-up", backup, {}, kRole, "the backup answers again, with the files it had"},
       run_backup_up,
       {},
       draw_backup_up,
       Needs::nothing,
       only_a_crash}};
  for (EventSpec& spec : harsh_fault_events()) {
    const auto stand_ins = spec.word == "fault" ? only_a_crash : nullptr;
    operations.push_back(
        {std::move(spec), run_disk_fault, {1}, draw_fault, Needs::nothing, stand_ins});
  }
  return operations;
}

}  // namespace reclaimsim::log
