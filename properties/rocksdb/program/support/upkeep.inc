// ---- Calls that change no row

Status list_files(ColumnFamilyHandle* family, const string& what) {
  VectorLogPtr wals;
  if (what == "wals") return db->GetSortedWalFiles(wals);
  std::vector<string> names;
  uint64_t bytes = 0;
  if (what == "live") return db->GetLiveFiles(names, &bytes, /*flush_memtable=*/false);
  TablePropertiesCollection properties;
  if (what == "tables") return db->GetPropertiesOfAllTables(family, &properties);
  const Range all("0", "z");
  SizeApproximationOptions options;
  options.include_memtables = true;
  db->GetAggregatedIntProperty(DB::Properties::kEstimateTableReadersMem, &bytes);
  return db->GetApproximateSizes(options, family, &all, 1, &bytes);
}

Status hold_briefly(const string& what) {
  if (what == "manual") return db->DisableManualCompaction(), db->EnableManualCompaction(), Status();
  const Status status = what == "wal" ? db->LockWAL() : db->PauseBackgroundWork();
  if (!status.ok() && (what != "wal" || ROCKSDB_MAJOR >= 8)) return status;
  const Status undone = what == "wal" ? db->UnlockWAL() : db->ContinueBackgroundWork();
  return status.ok() ? undone : status;
}
