// Checkpoints, and the two kinds of instance that only read.
#include <fmt/format.h>
#include <rocksdb/utilities/checkpoint.h>

#include <limits>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/explain/situations.h"
#include "properties/rocksdb/explain/story.h"
#include "properties/rocksdb/target/files.h"

namespace reclaimsim::rocksdb_subject {
namespace {

std::string take_checkpoint(Rig& rig, const Event& event) {
  if (rig.checkpoints.contains(event.arguments[0])) return refused("it exists");
  Copy copy{rig.latest(), rig.event, fmt::format("/checkpoint-{}", rig.event)};
  const bool copies_wal = event.option("flush") == "no" && rig.config.logs();
  rig.script.call("checkpoint_maker()->CreateCheckpoint({}, {})", Path{copy.directory},
                  Code{copies_wal ? "UINT64_MAX" : "0"});
  rocksdb::Checkpoint* maker = nullptr;
  Status status = rocksdb::Checkpoint::Create(&rig.db(), &maker);
  if (status.ok()) {
    status = std::unique_ptr<rocksdb::Checkpoint>(maker)->CreateCheckpoint(
        copy.directory, copies_wal ? std::numeric_limits<std::uint64_t>::max() : 0);
  }
  if (status.ok()) status = rig.sync_root();
  const Ending ending = rig.judge("CreateCheckpoint", status);
  if (ending.done()) rig.checkpoints.emplace(event.arguments[0], std::move(copy));
  return ending.reply;
}

std::string open_checkpoint(Rig& rig, const Event& event) {
  const auto found = rig.checkpoints.find(event.arguments[0]);
  if (found == rig.checkpoints.end()) return refused("no such checkpoint");
  const bool read_only = is_set(event, "read-only") && rig.primary->locking() == nullptr;
  check_copy(rig, "checkpoint-holds", "checkpoint " + found->first, found->second,
             read_only ? Opening::Mode::read_only : Opening::Mode::writable);
  return "ok";
}

std::string delete_checkpoint(Rig& rig, const Event& event) {
  const auto found = rig.checkpoints.find(event.arguments[0]);
  if (found == rig.checkpoints.end()) return refused("no such checkpoint");
  rig.script.line("remove_tree({});", Path{found->second.directory});
  remove_tree(rig.env(), found->second.directory);
  rig.checkpoints.erase(found);
  return "ok";
}

// On a copy of the disk, which is what a kill would leave: beside a primary it is undefined.
std::string open_read_only(Rig& rig, const Event&) {
  if (rig.primary->locking() != nullptr) return refused("a TransactionDB has no read-only mode");
  Disk disk(rig.disk);
  disk.disarm();
  rig.script.call("open_copy(Mode::read_only, {}, {})", kDirectory, rig.wal_directory());
  Status status;
  const std::unique_ptr<Instance> instance = Instance::open(
      rig.config, disk, {Opening::Mode::read_only, kDirectory, rig.wal_directory()}, status);
  model::Store found;
  rig.script.line("read_state(copy);");
  if (instance) status = read_store(*instance, found);
  if (!status.ok()) {
    rig.recorder.fail({"follower-matches", "a read-only instance fails: " + status.ToString(),
                       story_of_directory(rig, disk, kDirectory)});
    return "failed";
  }
  rig.recorder.note("it holds " + in_words(found));
  History history = rig.history;
  if (check_prefix(rig, "follower-matches", "a read-only instance", history, Loss::process,
                   found)) {
    check_instance(rig, "follower-matches", "in a read-only instance", *instance, found);
  }
  rig.script.line("close_copy();");
  return "ok";
}

std::string objection_to_secondary(const Rig& rig) {
  if (rig.primary->locking() != nullptr || !rig.config.logs() ||
      rig.config.turned("track_and_verify_wals_in_manifest")) {
    return "a secondary cannot follow this primary";
  }
  if (rig.config.has_columns() && ROCKSDB_MAJOR < 9) return "this secondary has no wide columns";
  // In these two cases RocksDB reads freed memory, so no run would repeat itself.
  if (rig.config.turned("enable_blob_files")) return "a secondary cannot read blob files";
  for (const std::string& name : rig.dropped_families) {
    if (!rig.secondary && rig.primary->family(name) != nullptr) {
      return "a secondary cannot open a family that was dropped and created again";
    }
  }
  return "";
}

std::string follow_primary(Rig& rig, const Event&) {
  if (const std::string objection = objection_to_secondary(rig); !objection.empty()) {
    return refused(objection);
  }
  if (std::string flushed = perform(rig, {"flush-wal"}); flushed != "ok") return flushed;
  Status status;
  const bool opens = !rig.secondary;
  if (opens) {
    rig.script.call("secondary.open(Mode::secondary, {}, {})", Path{kDirectory},
                    Path{rig.wal_directory()});
    rig.secondary = Instance::open(
        rig.config, rig.disk, {Opening::Mode::secondary, kDirectory, rig.wal_directory()}, status);
  } else {
    note_before_catching_up(rig);
    rig.script.call("secondary->TryCatchUpWithPrimary()");
    status = rig.secondary->db().TryCatchUpWithPrimary();
  }
  const Ending ending = rig.judge(opens ? "OpenAsSecondary" : "TryCatchUpWithPrimary", status);
  // It makes a best effort, and an error may cut that short.
  if (!ending.done() || rig.disk.struck()) {
    rig.close_secondary();
    return ending.reply;
  }
  model::Store expected = rig.latest();
  std::erase_if(expected.families, [&](const auto& family) {
    return rig.secondary->family(family.first) == nullptr;  // it ignores new ones
  });
  check_instance(rig, "follower-matches", opens ? "in a new secondary" : "in the secondary",
                 *rig.secondary, expected);
  return opens ? "opened" : "caught up";
}

std::string close_secondary(Rig& rig, const Event&) {
  if (!rig.secondary) return refused("none is open");
  rig.close_secondary();
  return "ok";
}

}  // namespace

std::vector<Operation> copy_operations() {
  const Field checkpoint = name_field("checkpoint");
  using enum EventSpec::Role;
  return {
      {{"checkpoint",
        {name_field("new-checkpoint")},
        {choice_field("flush", {"yes", "no"}), during_compaction()},
        request,
        "CreateCheckpoint"},
       take_checkpoint,
       {3, Feature::checkpoints}},
      {{"open-checkpoint", {checkpoint}, {flag("read-only")}, check, "open one, and read it all"},
       open_checkpoint,
       {1, Feature::checkpoints}},
      {{"delete-checkpoint", {checkpoint}, {}, request, "remove its files"},
       delete_checkpoint,
       {1, Feature::checkpoints}},
      {{"read-only", {}, {during_any_job()}, check, "OpenForReadOnly, on a copy of the disk"},
       open_read_only,
       {2, Feature::followers}},
      {{"secondary",
        {},
        {during_any_job()},
        check,
        "open a secondary instance, or let it catch up; then read it all"},
       follow_primary,
       {6, Feature::followers}},
      {{"close-secondary", {}, {}, request, "close it"}, close_secondary, {1, Feature::followers}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
