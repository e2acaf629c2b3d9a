#include <fmt/format.h>

#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/explain/situations.h"
#include "properties/rocksdb/explain/story.h"
#include "properties/rocksdb/state/scripted_faults.h"
#include "reclaimsim/recovery.h"

namespace reclaimsim::rocksdb_subject {
namespace {

void note_fault(Rig& rig) {
  // The harness tells of the armed ones.
  const std::size_t armed = rig.disk.strikes().size();
  if (std::exchange(rig.strikes_told, armed) < armed)
    return script_last_strike(rig.script, rig.disk);
  const std::string line = to_words(*rig.disk.struck()) + " strikes";
  rig.recorder.note(line);
  rig.journal.happened(line);
}

// An error is no excuse for a wrong answer: the interrupted change shows whole, or not at all.
// Returns whether it shows, or nothing if the scan fails.
std::optional<bool> check_reads_after_error(Rig& rig, const std::string& when) {
  rig.script.line("read_state(db);");
  model::Store found;
  if (!Comparison{rig, "read-matches-model", when, "", {}}.succeeded(
          "a scan", read_store(*rig.primary, found))) {
    return std::nullopt;
  }
  rig.recorder.probe("read-after-error");
  const bool shows = !rig.undone || found.families == rig.latest().families;
  if (rig.undone && rig.undone->latest().families != rig.latest().families) {
    rig.script.line("stop_at({});", shows ? rig.undone->latest() : rig.latest());
  }
  check_instance(rig, "read-matches-model", when, *rig.primary,
                 shows ? rig.latest() : rig.undone->latest());
  return shows;
}

// Only opening again tells what became of an interrupted transaction, or change of families.
bool can_resume(const Rig& rig) {
  if (!rig.config.is("after_error", "resume")) return false;
  return !rig.undone ||
         (!rig.config.transactional() && rig.undone->latest().has_families_of(rig.latest()));
}

void resume(Rig& rig) {
  const Fault fault = *rig.disk.struck();
  note_fault(rig);
  rig.close_secondary();
  rig.close_backups();
  if (fault.on == Fault::On::reads || fault.on == Fault::On::opens) {
    rig.script.line("iterators.clear();");
    rig.iterators.clear();  // one may have kept the error
  }
  if (fault.on == Fault::On::syncs) rig.least_loss = Loss::failed_sync;
  rig.may_have_strays = true;
  rig.script.line("faults.heal();");
  rig.disk.heal();
  note_before_resume(rig);
  rig.arm_next_fault();
  rig.resuming = true;
  const Code resumed = rig.script.variable("resumed");
  rig.script.line("resuming = true;\nconst Status {} = db->Resume();\nresuming = false;", resumed);
  const Status status = rig.db().Resume();
  rig.script.line(R"(if ({}.ok() != {}) leave_course("Resume: " + {}.ToString());)", resumed,
                  status.ok(), resumed);
  rig.resuming = false;
  rig.recorder.note("Resume: " + status.ToString());
  if (!status.ok() || rig.disk.struck()) {
    rig.script.line("faults.strike(Fault::kill);");
    rig.disk.strike({.kind = Fault::Kind::kill});
    return open_and_check(rig, to_words(fault));
  }
  rig.recorder.probe("resumed");
  rig.journal.happened("Resume() returns OK");
  const std::optional<bool> shows = check_reads_after_error(rig, "after Resume");
  if (!shows) return;  // the recovery from the next fault will tell
  if (*shows) {
    rig.failed_writes.clear();
  } else {
    rig.history = *rig.undone;
  }
  rig.undone.reset();
}

void adopt_prepared(Rig& rig, const model::Store& found) {
  for (const std::string& id : found.prepared) {
    rig.recorder.probe("prepared-transaction-recovered");
    rig.transactions[id.substr(0, id.rfind('@'))] = {
        .handle =
            std::unique_ptr<rocksdb::Transaction>(rig.primary->locking()->GetTransactionByName(id)),
        .id = id,
        .prepared = true,
        .writes = rig.prepared_writes[id]};
    const std::string name = id.substr(0, id.rfind('@'));
    const Code held = rig.script.code("transactions[{}]", name);
    rig.script.name(rig.transactions[name].handle.get(), held);
    rig.script.line("if (db.handle) {}.reset(db.locking->GetTransactionByName({}));", held, id);
  }
}

}  // namespace

void recover_from_fault(Rig& rig) {
  if (!rig.process_killed()) check_reads_after_error(rig, "after an error");
  if (rig.recorder.failed()) return;
  !rig.process_killed() && can_resume(rig) ? resume(rig) : open_and_check(rig, "");
}

void open_and_check(Rig& rig, std::string after) {
  Status status;
  model::Store found;
  bool has_opened = false;
  const auto close = [&] {
    if (!rig.disk.struck()) return;
    if (has_opened) rig.recorder.probe("fault-during-recovery");
    note_fault(rig);
    rig.close_all();
    check_nothing_is_open(rig);
    script_restart(rig.script, rig.disk);
  };
  const auto open = [&] {
    has_opened = true;
    found = {};
    rig.arm_next_fault();
    status = rig.open();
    if (status.ok()) rig.script.line("read_state(db);");
    if (status.ok()) status = read_store(*rig.primary, found);
    if (status.ok()) adopt_prepared(rig, found);
  };
  const Recovery recovery = recover(rig.disk, close, open);
  for (const Fault& fault : recovery.faults) {
    after += (after.empty() ? "" : " and ") + to_words(fault);
  }
  rig.undone.reset();
  rig.failed_writes.clear();
  const Loss loss = std::max(recovery.loss, rig.least_loss);
  note_before_recovery(rig, loss);
  const std::string what = "after " + after + ", the database";
  if (!status.ok()) {
    rig.recorder.fail(
        {"recovers",
         fmt::format("{} {}: {}", what, rig.primary ? "cannot be read" : "does not open",
                     status.ToString()),
         story_of_directory(rig, rig.disk, kDirectory)});
    return;
  }
  if (rig.recorder.narrating()) rig.recorder.note("opens with " + in_words(found));
  if (found != rig.latest()) rig.recorder.probe("unsynced-write-lost");
  check_prefix(rig, "recovers", what, rig.history, loss, found);
  note_after_recovery(rig);
  check_spare_files(rig);
  if (!recovery.faults.empty()) rig.least_loss = Loss::process;
  rig.families_agree = rig.config.logs() || rig.config.is("atomic_flush", "true");
}

}  // namespace reclaimsim::rocksdb_subject
