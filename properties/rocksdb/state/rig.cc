#include "properties/rocksdb/state/rig.h"

#include <fmt/format.h>

#include "properties/rocksdb/state/scripted_faults.h"
#include "properties/rocksdb/target/files.h"
#include "properties/rocksdb/target/steady_heap.h"
#include "reclaimsim/rocksdb_options.h"

namespace reclaimsim::rocksdb_subject {
namespace {

class Watcher final : public rocksdb::EventListener {
 public:
  explicit Watcher(Rig& rig) : rig_(rig) {}

  void OnTableFileCreated(const rocksdb::TableFileCreationInfo& info) override {
    if (info.reason == rocksdb::TableFileCreationReason::kFlush) reach(Job::flush);
  }
  void OnSubcompactionCompleted(const rocksdb::SubcompactionJobInfo&) override {
    Recorder::progress();
    // Far more than it takes to move every key through every level.
    if (++rig_.compactions == 200 + 20 * rig_.keys.size()) {
      if (rig_.disk.struck()) {
        // RocksDB means to try again for as long as the fault lasts, and its caller may be waiting.
        rig_.disk.strike({.kind = Fault::Kind::kill});
      } else {
        rig_.recorder.fail({"compaction-ends",
                            "RocksDB compacts again and again, with no new write",
                            rig_.journal.recent_changes()});
      }
      stop_compacting();
    }
    reach(Job::compaction);
  }
  void OnBackgroundError(rocksdb::BackgroundErrorReason, Status* error) override {
    if (rig_.recorder.narrating()) note_error(*error);
    if (!error->IsColumnFamilyDropped()) rig_.judge("background work", *error);
  }
  // It would take a thread. The world calls Resume() itself.
  void OnErrorRecoveryBegin(rocksdb::BackgroundErrorReason, Status, bool* automatic) override {
    *automatic = false;
  }

 private:
  // Findings name these words in `# through:`.
  void note_error(const Status& error) {
    if (error.severity() != Status::kSoftError) rig_.recorder.note("the error is not a soft one");
    if (rig_.env().GetThreadPoolQueueLen(rocksdb::Env::HIGH) > 0)
      rig_.recorder.note("background work fails while a flush is scheduled");
  }

  void stop_compacting() {
    if (!rig_.primary) return;
    for (const auto& [name, family] : rig_.primary->families()) {
      rig_.db().SetOptions(family, {{"disable_auto_compactions", "true"}});
    }
  }

  void reach(Job job) {
    if (rig_.midway) rig_.midway(job);
  }

  Rig& rig_;
};

}  // namespace

bool is_refusal(const Status& status) {
  return status.IsInvalidArgument() || status.IsNotSupported() || status.IsAborted() ||
         status.IsTryAgain() || status.IsBusy() || status.IsColumnFamilyDropped() ||
         status.IsManualCompactionPaused();
}

Rig::Rig(const Setup& setup, Recorder& its_recorder)
    : recorder(its_recorder), config(setup.settings) {}

Rig::~Rig() {
  script.record_to(nullptr);
  disk.heal();
  disk.strike({.kind = Fault::Kind::kill});
  close_all();
  fill_freed_memory(false);
}

std::string Rig::wal_directory() const {
  return config.is("wal_dir", "apart") ? "/wal" : kDirectory;
}

bool Rig::process_killed() const {
  const std::optional<Fault> fault = disk.struck();
  return fault && (fault->kind == Fault::Kind::kill || fault->kind == Fault::Kind::power_loss);
}

Ending Rig::judge(std::string_view call, const Status& status, Refusal refusal) {
  if (refusal == Refusal::is_allowed) script.may_refuse(is_refusal(status) && !disk.struck());
  if (status.ok() && !process_killed()) return {Ending::Kind::done, "ok"};
  if (disk.struck() || resuming) return {Ending::Kind::interrupted, "interrupted"};
  if (refusal == Refusal::is_allowed && is_refusal(status)) {
    return {Ending::Kind::refused, "refused: " + status.ToString()};
  }
  recorder.fail({"succeeds", fmt::format("{} fails on a healthy disk: {}", call, status.ToString()),
                 journal.recent_changes()});
  return {Ending::Kind::refused, "failed"};
}

void Rig::logged(const Ending& ending, bool synced, const Change& change) {
  if (ending.refused()) return;
  if (!ending.done() && !undone) undone = history;
  history.write(change);
  if (!ending.done() || !config.logs()) return;
  if (synced) {
    history.sync();
  } else if (config.is("manual_wal_flush", "false")) {
    history.acknowledge();
  }
}

void Rig::unlogged(const Ending& ending, const Change& change) {
  if (ending.refused()) return;
  if (ending.done()) return history.bypass(change);
  if (!undone) undone = history;
  history.maybe_bypass(change);
}

Status Rig::open(Opening::Mode mode) {
  script.call("db.open({}, {}, {})", mode, Path{kDirectory}, Path{wal_directory()});
  Status status;
  primary = Instance::open(
      config, disk, {mode, kDirectory, wal_directory(), std::make_shared<Watcher>(*this)}, status);
  may_have_strays = false;
  has_resumed = false;
  deletions_disabled = 0;
  return status;
}

Status Rig::close_primary() {
  if (!primary) return {};
  iterators.clear();
  if (disk.struck()) excuse_prepares(*primary);
  script.call("close_database()");
  transactions.clear();
  for (const auto& [name, snapshot] : snapshots) release(snapshot);
  snapshots.clear();
  Status status = primary->close();
  primary.reset();
  return status;
}

Status Rig::sync_root() {
  script.call(R"(sync_directory("disk"))");
  return sync_directory(env(), "/");
}

void Rig::release_retired() {
  if (primary->has_retired()) script.line("db.release_retired();");
  primary->release_retired();
}

void Rig::release(const HeldSnapshot& snapshot) const {
  if (snapshot.point.snapshot != nullptr) db().ReleaseSnapshot(snapshot.point.snapshot);
}

void Rig::arm_next_fault() {
  if (!next_fault || disk.armed()) return;
  script_fault_event(script, *next_fault);
  apply_fault_event(disk, *next_fault);
  next_fault.reset();
}

void Rig::disarm() {
  next_fault.reset();
  if (disk.armed()) script.line("faults.disarm();");
  disk.disarm();
}

void Rig::close_secondary() {
  if (secondary) script.line("secondary.close();");
  secondary.reset();
}

void Rig::close_backups() {
  if (backup_engine) script.line("backups.reset();");
  backup_engine.reset();
}

void Rig::close_all() {
  close_secondary();
  close_backups();
  close_primary();
}

void Rig::excuse_prepares(const Instance& instance) {
  if (config.writes_before_commit()) script.line("excuse_prepares({});", instance);
  expect_kill(instance.db());
}

}  // namespace reclaimsim::rocksdb_subject
