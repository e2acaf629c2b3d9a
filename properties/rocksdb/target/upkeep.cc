#include "properties/rocksdb/target/upkeep.h"

#include <rocksdb/transaction_log.h>

namespace reclaimsim::rocksdb_subject {

Status list_files(rocksdb::DB& db, Family* family, std::string_view what) {
  if (what == "wals") {
    rocksdb::VectorLogPtr wals;
    return db.GetSortedWalFiles(wals);
  }
  if (what == "live") {
    std::vector<std::string> names;
    std::uint64_t manifest_bytes = 0;
    return db.GetLiveFiles(names, &manifest_bytes, /*flush_memtable=*/false);
  }
  if (what == "tables") {
    rocksdb::TablePropertiesCollection properties;
    return db.GetPropertiesOfAllTables(family, &properties);
  }
  const rocksdb::Range all("0", "z");
  rocksdb::SizeApproximationOptions options;
  options.include_memtables = true;
  std::uint64_t bytes = 0;
  db.GetAggregatedIntProperty(rocksdb::DB::Properties::kEstimateTableReadersMem, &bytes);
  return db.GetApproximateSizes(options, family, &all, 1, &bytes);
}

Status hold_briefly(rocksdb::DB& db, std::string_view what) {
  if (what == "manual") {
    db.DisableManualCompaction();
    db.EnableManualCompaction();
    return {};
  }
  Status status = what == "wal" ? db.LockWAL() : db.PauseBackgroundWork();
  // Before 7.10 the lock is held also after an error.
  if (!status.ok() && (what != "wal" || ROCKSDB_MAJOR >= 8)) return status;
  const Status undone = what == "wal" ? db.UnlockWAL() : db.ContinueBackgroundWork();
  return status.ok() ? undone : status;
}

}  // namespace reclaimsim::rocksdb_subject
