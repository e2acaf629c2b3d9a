// A levelled key-value store with virtual sstables, after the design of Pebble's RFC.
//
// It starts no thread and is for one thread at a time: the owner runs background work, all at once
// or a step at a time. A request is durable when it returns, unless it says otherwise. After a
// failed change to the disk, which may or may not have landed, the store still reads but refuses
// changes until it is reopened.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "impl/vsst/compaction/compaction.h"
#include "impl/vsst/reads/iterator.h"
#include "impl/vsst/versions/version_set.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class FileLock;
}

namespace reclaimsim::vsst {

// A put has a value, a range delete an exclusive end, and a delete neither.
struct Mutation {
  std::string key;
  std::optional<std::string> value = {};
  std::optional<std::string> end = {};
};

// An ingestion whose files are checked and copied in, but not yet visible. Dropping it undoes it.
// It is good only for the Db that prepared it.
struct PreparedIngestion {
  std::unique_ptr<const Version> files = {};  // one sorted level
  std::optional<Span> excise = {};
  std::uint64_t snapshots_before = 0;
};

// Since the store was opened.
struct Metrics {
  std::uint64_t flushed_bytes = 0;
  std::uint64_t ingested_bytes = 0;
  std::uint64_t compacted_bytes = 0;
  std::uint64_t splits = 0;
  std::uint64_t gets = 0;
  std::uint64_t tables_read_by_gets = 0;
};

class Db {
 public:
  // Creates the store if the directory is missing or holds none of its files.
  static Status open(Options options, const std::string& path, std::unique_ptr<Db>& db);
  Db(const Db&) = delete;
  Db& operator=(const Db&) = delete;
  ~Db();

  // All or nothing. A power loss may take the writes since the last synced one or flush, from some
  // point on.
  Status write(const std::vector<Mutation>& batch, Sync sync = Sync::yes);
  Status flush();

  // Makes a new directory that opens as a store with the present contents, and shares its files by
  // hard links. Given `keys`, it leaves out the tables outside them, and is right only within them.
  Status checkpoint(const std::string& path, const std::optional<Span>& keys = {});

  // A snapshot lasts until the last pointer to it goes, or the store closes.
  std::shared_ptr<const Snapshot> snapshot();
  Status get(std::string_view key, std::optional<std::string>& value,
             const Snapshot* snapshot = nullptr);
  Status iterate(const IteratorBounds& bounds, std::unique_ptr<Iterator>& iterator,
                 const Snapshot* snapshot = nullptr);

  // In one atomic change, drops all data in `excise` and adds copies of the files at `paths`.
  // Those come from a TableBuilder, and may not overlap each other.
  Status ingest(const std::vector<std::string>& paths, const std::optional<Span>& excise = {});
  // The same in two steps. It takes effect in the second, after all that came between.
  Status prepare_ingestion(const std::vector<std::string>& paths, const std::optional<Span>& excise,
                           PreparedIngestion& prepared);
  Status apply_ingestion(PreparedIngestion prepared);

  // Compacts and deletes files until there is nothing left to do.
  Status run_background_work();
  // One step of the compaction under way, or else the pick of one, if the tree needs it.
  Status step_compaction();
  // Starts on the tables of `level` that overlap `span`, if there are any and none is under way.
  void start_compaction(std::size_t level, const std::optional<Span>& span = {});
  // Deletes the oldest obsolete file, if there is one.
  Status delete_obsolete_file();

  [[nodiscard]] ReadView latest() const;
  [[nodiscard]] const std::optional<Compaction>& compaction() const { return compaction_; }
  [[nodiscard]] const RetiredFiles& retired() const { return *versions_.retired(); }
  [[nodiscard]] const Counters& counters() const { return versions_.counters(); }
  [[nodiscard]] const Metrics& metrics() const { return metrics_; }
  [[nodiscard]] const TableStore& tables() const { return store_; }

 private:
  Db(const Options& options, const std::string& path);

  [[nodiscard]] const Options& options() const { return store_.options(); }
  [[nodiscard]] const Levels& levels() const { return versions_.latest()->levels(); }
  [[nodiscard]] ReadView view_at(const Snapshot* snapshot) const;
  [[nodiscard]] std::vector<std::shared_ptr<Snapshot>> unpinned_snapshots() const;
  [[nodiscard]] std::vector<Sequence> snapshot_sequences() const;
  Status remember_failure(Status status);

  Status recover();
  Status replay_log();
  Status delete_orphans(const std::vector<NumberedFile>& files);

  void apply_to_memtable(Mutation mutation);
  Status flush_and_switch_log();

  Status copy_in_table(const std::string& path, Level& tables);
  Status install_ingestion(const PreparedIngestion& prepared);
  Status excise(const PreparedIngestion& prepared, Draft& draft);
  Status place(const Table& file, Sequence sequence, const std::optional<Span>& excised,
               Draft& draft);

  void begin_compaction(std::optional<CompactionPlan> plan);
  Status write_compaction_output();
  Status install_compaction();
  void cancel_compaction(std::string_view situation);
  void cancel_compaction_if_cut(const Levels& next);

  TableStore store_;
  VersionSet versions_;
  rocksdb::FileLock* lock_ = nullptr;
  RecordWriter log_;
  std::shared_ptr<Memtable> memtable_ = std::make_shared<Memtable>();
  std::vector<std::weak_ptr<Snapshot>> snapshots_;  // oldest first
  std::uint64_t snapshots_taken_ = 0;
  std::optional<Compaction> compaction_;
  Metrics metrics_;
  Status failure_;
};

}  // namespace reclaimsim::vsst
