#include "properties/log/events/operation.h"

#include "properties/log/checks/checks.h"
#include "properties/log/state/settings.h"

namespace reclaimsim::log {
namespace {

// An event checks the keys that it changed. All keys are read as often as this many reads for each
// event pay for, which in a small store is every time.
constexpr std::uint64_t kReadsPerEvent = 32;

std::string run_expect(const Rig& rig, const Event& event) {
  if (!rig.target.has_master()) {
    rig.reporter.report(Violation{"expect", "there is no master to ask"});
    return "refused: no master";
  }
  const auto what = named<target::Counted>(target::kCountedNames, event.argument(0));
  rig.reporter.report(check_count(what, to_number(event.argument(1)), rig.target.count(what)));
  return "ok";
}

Operation expect_operation() {
  return {
      .spec = {"expect",
               {choice_among("what", target::kCountedNames), number_field("count", 0, kMostCount)},
               {},
               EventSpec::Role::check,
               "the master's memory has so many of these; replicas are counted on disk"},
      .run = run_expect,
      .traits = Needs::nothing};
}

void read_everything(const Rig& rig) {
  rig.state.events_since_full_read = 0;
  rig.reporter.report(check_reads(rig.state.store, rig.target.objects()));
}

bool finish_background_work(const Rig& rig) {
  using enum target::Service;
  const auto step_any = [&]() -> std::optional<target::Service> {
    for (const target::Service service : {marker, cleaner, compactor, repair, sweeper}) {
      if (checked_step(rig, service, 0).worked) return service;
    }
    return std::nullopt;
  };
  return rig.reporter.report(check_settles(step_any, rig.state.most_steps()));
}

}  // namespace

const kit::Operations<Operation>& operations() {
  static const kit::Operations<Operation> kAll = {
      request_operations(), background_operations(), fault_operations(), {expect_operation()}};
  return kAll;
}

std::string apply_event(const Rig& rig, const Event& event) {
  State& state = rig.state;
  ++state.events;
  rig.reporter.begin_event(event);
  const Operation& operation = operations().of(event.word);
  if (operation.traits == Needs::master && !rig.target.has_master()) return "refused: no master";

  std::string reply = operation.run(rig, event);
  if (const auto stop = rig.target.stop()) return restart_after(rig, *stop);
  const std::uint64_t reads = ++state.events_since_full_read * kReadsPerEvent;
  if (rig.target.has_master() && reads >= state.store.objects().size()) read_everything(rig);
  return reply;
}

bool end_faults(const Rig& rig) {
  ++rig.state.events;
  rig.reporter.begin_event({"settle"});
  rig.target.disarm_disk_fault();
  for (std::uint32_t backup = 0; backup < rig.state.store.limits().backups; ++backup) {
    rig.target.bring_up(target::BackupId{backup});
  }
  if (!rig.target.has_master()) recover_and_check(rig);
  return !rig.reporter.recorder().failed();
}

bool settle_target(const Rig& rig) {
  if (!finish_background_work(rig)) return false;

  // Marks add notes to the head, and the head is never cleaned; nothing else adds to it.
  if (rig.target.roll().reply == model::Reply::ok && !finish_background_work(rig)) return false;
  if (const auto stop = rig.target.stop()) {
    rig.reporter.report(check_stop(rig.state.store, rig.target.backups_up(), stop->answer));
    return false;
  }
  read_everything(rig);
  return true;
}

}  // namespace reclaimsim::log
