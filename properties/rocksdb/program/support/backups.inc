// ---- Backups

#include <rocksdb/utilities/backup_engine.h>

std::unique_ptr<BackupEngine> backups;

Status open_backups(bool shares_tables) {
  BackupEngineOptions options("disk/backups");
  options.share_table_files = shares_tables;
  BackupEngine* engine = nullptr;
  const Status status = BackupEngine::Open(options, env, &engine);
  backups.reset(engine);
  return status;
}

// Any other is one whose making or deletion was cut short, and is deleted.
void expect_backups(std::set<BackupID> expected) {
  std::vector<BackupInfo> listed;
  std::vector<BackupID> others;
  if (!backups) leave_course("the backup engine is not open");
  backups->GetBackupInfo(&listed);
  backups->GetCorruptedBackups(&others);
  if (!struck.empty()) return;
  for (const BackupInfo& info : listed) {
    if (expected.erase(info.backup_id) == 0) others.push_back(info.backup_id);
  }
  for (const BackupID id : expected) fail("backup " + std::to_string(id) + " is gone or corrupt");
  for (const BackupID id : others) {
    if (!ok(backups->DeleteBackup(id))) return;
  }
}

BackupID last_backup = 0;

Status take_backup(bool flushes_first) {
  CreateBackupOptions options;
  options.flush_before_backup = flushes_first;
  return backups->CreateNewBackup(options, db.get(), &last_backup);
}

void go_on_only_with_backup(BackupID id) {
  if (last_backup != id) leave_course("the backup has the id " + std::to_string(last_backup));
}
