#include <fmt/format.h>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string fault_in_words(const Fault& fault) {
  switch (fault.kind) {
    case Fault::Kind::kill:
      return "a kill";
    case Fault::Kind::power_loss:
      return "a power loss";
    case Fault::Kind::disk_full:
      return "a full disk";
    default:
      return "an I/O error";
  }
}

// An error is no excuse for a wrong answer: the interrupted change shows whole, or not at all.
void check_reads_after_error(Rig& rig) {
  model::Store found;
  if (!read_store(*rig.primary, found).ok()) return;
  rig.recorder.probe("read-after-error");
  if (rig.undone && found.families != rig.latest().families) {
    return check_instance(rig, "read-matches-model", "after an error", *rig.primary,
                          rig.undone->latest());
  }
  check_instance(rig, "read-matches-model", "after an error", *rig.primary, rig.latest());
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
  }
}

}  // namespace

void recover_from_fault(Rig& rig) {
  if (!rig.doomed() && rig.primary) check_reads_after_error(rig);
  if (!rig.recorder.failed()) open_and_check(rig, "");
}

void open_and_check(Rig& rig, std::string after) {
  Loss loss = Loss::process;
  Status status;
  model::Store found;
  for (bool again = false; !again || rig.disk.struck(); again = true) {
    if (const std::optional<Fault> fault = rig.disk.struck()) {
      if (again) rig.recorder.probe("fault-during-recovery");
      if (fault->kind == Fault::Kind::power_loss) loss = Loss::power;
      after += (after.empty() ? "" : " and ") + fault_in_words(*fault);
      const std::string line =
          fault_in_words(*fault) + (again ? " strikes the recovery" : " strikes");
      rig.recorder.note(line);
      rig.journal.happened(rig.event, line);
      rig.close_all();
      rig.disk.restart();
    }
    found = {};
    status = rig.open();
    if (status.ok()) status = read_store(*rig.primary, found);
    if (status.ok()) adopt_prepared(rig, found);
  }
  rig.undone.reset();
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
  rig.families_agree = rig.config.logs() || rig.config.is("atomic_flush", "true");
}

}  // namespace reclaimsim::rocksdb_subject
