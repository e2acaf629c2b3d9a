// Checkpoints and backups, beside other clients. Each is opened as soon as it is made, and must
// hold the rows of one moment of the call that made it.
#include <fmt/format.h>
#include <rocksdb/utilities/checkpoint.h>

#include <limits>

#include "properties/rocksdb/clients/calls.h"
#include "properties/rocksdb/clients/sights.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/target/files.h"
#include "reclaimsim/rocksdb_options.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// Without a WAL, each family has a moment of its own, and so a call of its own in the history.
class CopyCheck {
 public:
  CopyCheck(SharedRig& rig, Reader reader) : rig_(rig), reader_(std::move(reader)) {
    reader_.is_copy = true;
    for (const FamilyRef& family : rig.all_families()) {
      if (parts_.empty() || !rig.config.logs()) parts_.push_back({rig.history.begin()});
      parts_.back().seen.push_back({family->life});
    }
  }

  std::string compare(const std::string& directory, Ending ending) {
    if (ending.done()) ending = judge_read(rig_, reader_, read(directory));
    remove_tree(rig_.env(), directory);
    for (const Part& part : parts_) conclude(rig_, part.call, ending, reader_, part.seen);
    return ending.reply;
  }

 private:
  struct Part {
    kit::CallId call;
    std::vector<Seen> seen = {};
  };

  Status read(const std::string& directory) {
    Status status;
    const std::unique_ptr<Instance> copy =
        Instance::open(rig_.config, rig_.disk, {Opening::Mode::writable, directory}, status);
    if (!copy) return status;
    expect_kill(copy->db());
    model::Store found;
    status = read_store(*copy, found);
    for (Part& part : parts_) {
      for (Seen& seen : part.seen) seen.rows = found.families[seen.life->name];
    }
    return status;
  }

  SharedRig& rig_;
  Reader reader_;
  std::vector<Part> parts_;
};

std::string serve_checkpoint(SharedRig& rig, const Request& request) {
  const std::string directory = fmt::format("/checkpoint-{}", request.serial);
  const bool copies_wal = request.event.option("flush") == "no" && rig.config.logs();
  CopyCheck check(rig, {"checkpoint " + request.event.arguments[0], "checkpoint-holds"});
  rocksdb::Checkpoint* maker = nullptr;
  Status status = rocksdb::Checkpoint::Create(&rig.db(), &maker);
  if (status.ok()) {
    status = std::unique_ptr<rocksdb::Checkpoint>(maker)->CreateCheckpoint(
        directory, copies_wal ? std::numeric_limits<std::uint64_t>::max() : 0);
  }
  return check.compare(directory, rig.judge("CreateCheckpoint", status, Refusal::is_allowed));
}

std::string serve_backup(SharedRig& rig, const Request& request) {
  const std::string backups = fmt::format("/backups-{}", request.serial);
  const std::string restored = fmt::format("/restored-{}", request.serial);
  rocksdb::BackupEngine* opened = nullptr;
  Ending ending = rig.judge(
      "BackupEngine::Open",
      rocksdb::BackupEngine::Open(rocksdb::BackupEngineOptions(backups), &rig.env(), &opened));
  const std::unique_ptr<rocksdb::BackupEngine> engine(opened);
  if (!ending.done()) return ending.reply;
  CopyCheck check(rig, {"the restored backup", "backup-restores"});
  const bool flushes = is_set(request.event, "flush") || !rig.config.logs();
  const Status status = engine->CreateNewBackup(&rig.db(), flushes);
  ending = rig.judge("CreateNewBackup", status, Refusal::is_allowed);
  if (ending.done())
    ending = rig.judge("RestoreDBFromLatestBackup",
                       engine->RestoreDBFromLatestBackup(restored, restored));
  return check.compare(restored, ending);
}

}  // namespace

std::vector<ClientCall> copying_calls() {
  return {{"checkpoint", "copy", serve_checkpoint}, {"backup", "copy", serve_backup}};
}

}  // namespace reclaimsim::rocksdb_subject
