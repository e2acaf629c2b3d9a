#include <fmt/format.h>

#include <algorithm>

#include "properties/rocksdb/checks/checks.h"
#include "properties/rocksdb/events/operation.h"
#include "properties/rocksdb/explain/story.h"

namespace reclaimsim::rocksdb_subject {
namespace {

constexpr std::string_view kRestores = "backup-restores";

void fail_backup(Rig& rig, std::string message) {
  std::vector<std::string> story = rig.journal.recent_changes();
  for (const auto& [id, copy] : rig.backups) {
    story.push_back(fmt::format("Backup {}, from {}, is not deleted.", id,
                                rig.journal.cite(kit::EventNumber{copy.event})));
  }
  rig.recorder.fail({std::string(kRestores), std::move(message), std::move(story)});
}

// Every acknowledged backup must be there. One whose making or deletion was cut short may be, and
// is deleted, so that both sides agree on the latest.
Status reconcile_backups(Rig& rig) {
  if (rig.script) {
    std::vector<rocksdb::BackupID> ids;
    ids.reserve(rig.backups.size());
    for (const auto& backup : rig.backups) ids.push_back(backup.first);
    rig.script.line("expect_backups({});", ids);
  }
  std::vector<rocksdb::BackupInfo> listed;
  std::vector<rocksdb::BackupID> unwanted;
  rig.backup_engine->GetBackupInfo(&listed);
  rig.backup_engine->GetCorruptedBackups(&unwanted);
  if (rig.disk.struck()) return Status::Aborted();  // a read error makes a backup look corrupt
  for (const auto& backup : rig.backups) {
    if (std::ranges::count(listed, backup.first, &rocksdb::BackupInfo::backup_id) > 0) continue;
    fail_backup(rig,
                fmt::format("BackupEngine opens, but backup {} is {}", backup.first,
                            std::ranges::count(unwanted, backup.first) > 0 ? "corrupt" : "gone"));
  }
  for (const rocksdb::BackupInfo& info : listed) {
    if (!rig.backups.contains(info.backup_id)) unwanted.push_back(info.backup_id);
  }
  for (const rocksdb::BackupID id : unwanted) {
    if (Status status = rig.backup_engine->DeleteBackup(id); !status.ok()) return status;
  }
  return {};
}

// Counts back from the newest. Needs a backup.
auto backup_of(Rig& rig, const Event& event) {
  const auto age = static_cast<std::ptrdiff_t>(event.number("age", 0) % rig.backups.size());
  return std::prev(rig.backups.end(), age + 1);
}

std::string take_backup(Rig& rig, const Event& event) {
  if (const Ending opened = open_backup_engine(rig); !opened.done()) return opened.reply;
  rocksdb::CreateBackupOptions options;
  options.flush_before_backup = is_set(event, "flush") || !rig.config.logs();
  rocksdb::BackupID id = 0;
  rig.script.call("take_backup(/*flushes_first=*/{})", options.flush_before_backup);
  const Ending ending =
      rig.judge("CreateNewBackup", rig.backup_engine->CreateNewBackup(options, &rig.db(), &id));
  if (!ending.done()) return ending.reply;
  rig.script.line("go_on_only_with_backup({});", id);
  rig.backups[id] = {rig.latest(), rig.event};
  return fmt::format("backup {}", id);
}

std::string delete_backup(Rig& rig, const Event& event) {
  if (rig.backups.empty()) return refused("there is no backup");
  if (const Ending opened = open_backup_engine(rig); !opened.done()) return opened.reply;
  const rocksdb::BackupID id = backup_of(rig, event)->first;
  rig.backups.erase(id);
  rig.journal.happened(fmt::format("backup {} is deleted", id));
  rig.script.call("backups->DeleteBackup({})", id);
  return rig.judge("DeleteBackup", rig.backup_engine->DeleteBackup(id)).reply;
}

std::string purge_backups(Rig& rig, const Event& event) {
  if (const Ending opened = open_backup_engine(rig); !opened.done()) return opened.reply;
  const auto keep = static_cast<std::uint32_t>(event.number("keep", 0));
  while (rig.backups.size() > keep) rig.backups.erase(rig.backups.begin());
  rig.script.call("backups->PurgeOldBackups({})", keep);
  Status status = rig.backup_engine->PurgeOldBackups(keep);
  if (status.ok()) rig.script.call("backups->GarbageCollect()");
  if (status.ok()) status = rig.backup_engine->GarbageCollect();
  return rig.judge("PurgeOldBackups", status).reply;
}

Ending restore_to(Rig& rig, const Event& event, const std::string& directory,
                  const std::string& wal_directory) {
  const rocksdb::BackupID id = backup_of(rig, event)->first;
  const bool latest = !event.options.contains("age");
  const rocksdb::BackupEngine& engine = *rig.backup_engine;
  std::string_view call = "VerifyBackup";
  if (is_set(event, "verify")) rig.script.call("backups->VerifyBackup({}, true)", id);
  Status status = is_set(event, "verify") ? Status(engine.VerifyBackup(id, true)) : Status();
  if (status.ok()) {
    call = latest ? "RestoreDBFromLatestBackup" : "RestoreDBFromBackup";
    rig.script.call("backups->{}({}{}, {})", Code{std::string(call)},
                    latest ? Code() : rig.script.code("{}, ", id), Path{directory},
                    Path{wal_directory});
    status = latest ? engine.RestoreDBFromLatestBackup(directory, wal_directory)
                    : engine.RestoreDBFromBackup(id, directory, wal_directory);
  }
  if (!status.ok() && !rig.disk.struck()) {
    fail_backup(rig, fmt::format("{} fails for backup {}: {}", call, id, status.ToString()));
  }
  return rig.judge(call, status);
}

std::string restore_aside(Rig& rig, const Event& event) {
  if (rig.backups.empty()) return refused("there is no backup");
  if (const Ending opened = open_backup_engine(rig); !opened.done()) return opened.reply;
  const auto backup = backup_of(rig, event);
  Copy copy = backup->second;
  copy.directory = "/restored";
  const Ending ending = restore_to(rig, event, copy.directory, copy.directory);
  if (ending.done() && !rig.disk.struck()) {
    check_copy(rig, kRestores, fmt::format("restored backup {}", backup->first), copy,
               Opening::Mode::writable);
  }
  return ending.reply;
}

// A restore that is cut short leaves no database, so no fault strikes this one.
std::string restore_in_place(Rig& rig, const Event& event) {
  if (rig.backups.empty()) return refused("there is no backup");
  if (!rig.transactions.empty()) return refused("a transaction is open");
  rig.disarm();
  if (const Ending opened = open_backup_engine(rig); !opened.done()) return opened.reply;
  rig.close_secondary();
  rig.judge("Close", rig.close_primary());
  const Ending ending = restore_to(rig, event, kDirectory, rig.wal_directory());
  if (!ending.done()) return ending.reply;
  rig.history = History(backup_of(rig, event)->second.store);
  open_and_check(rig, "a restore");
  return ending.reply;
}

}  // namespace

Ending open_backup_engine(Rig& rig) {
  if (rig.backup_engine) return {Ending::Kind::done, "ok"};
  rocksdb::BackupEngineOptions options(kBackupDirectory);
  options.share_table_files = rig.config.is("backup_sharing", "session");
  rig.script.call("open_backups(/*shares_tables=*/{})", options.share_table_files);
  rocksdb::BackupEngine* engine = nullptr;
  Status status = rocksdb::BackupEngine::Open(options, &rig.env(), &engine);
  rig.backup_engine.reset(engine);
  if (status.ok()) status = rig.sync_root();
  if (status.ok()) status = reconcile_backups(rig);
  Ending ending = rig.judge("BackupEngine::Open", status);
  if (!ending.done()) rig.close_backups();
  return ending;
}

std::vector<Operation> backup_operations() {
  const Field age = number_field("age", 0, 1000);
  using enum EventSpec::Role;
  return {
      {{"backup", {}, {flag("flush"), during_compaction()}, request, "CreateNewBackup"},
       take_backup,
       {4, Feature::backups}},
      {{"delete-backup", {}, {age}, request, "delete the newest backup, or one `age` before it"},
       delete_backup,
       {2, Feature::backups}},
      {{"purge-backups",
        {},
        {number_field("keep", 0, 1000)},
        request,
        "PurgeOldBackups and GarbageCollect"},
       purge_backups,
       {1, Feature::backups}},
      {{"restore",
        {},
        {age, flag("verify")},
        check,
        "restore the latest backup, or one by its id, to another directory, and read it all"},
       restore_aside,
       {2, Feature::backups}},
      {{"restore-in-place", {}, {age}, request, "close, restore over the database, and go on"},
       restore_in_place,
       {1, Feature::backups}},
  };
}

}  // namespace reclaimsim::rocksdb_subject
