// All that one run holds: RocksDB on its disk, and beside each thing that RocksDB hands out, what
// the model says it must show.
#pragma once

#include <rocksdb/utilities/backup_engine.h>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "properties/rocksdb/state/journal.h"
#include "properties/rocksdb/target/instance.h"
#include "properties/rocksdb/target/script.h"
#include "properties/rocksdb/target/timestamps.h"
#include "reclaimsim/prefixes.h"
#include "reclaimsim/subject.h"

namespace reclaimsim::rocksdb_subject {

template <typename Value>
using ByName = std::map<std::string, Value, std::less<>>;
using Names = std::vector<std::string>;
using History = Prefixes<model::Store>;
using Writes = std::vector<model::Write>;

Names names_of(const auto& by_name) {
  Names names;
  names.reserve(by_name.size());
  for (const auto& each : by_name) names.push_back(each.first);
  return names;
}

inline const std::string kDirectory = "/db";
inline const std::string kBackupDirectory = "/backups";

struct HeldSnapshot {
  ReadPoint point;
  model::Store store;
  std::uint64_t event;
  Writes unspecified_ranges = {};  // ranges whose files were dropped, of which it promises nothing
};

// RocksDB keeps pointers to the bounds, so this never moves.
struct HeldIterator {
  std::string family;
  std::string lower;
  std::string upper;
  rocksdb::Slice lower_bound;
  rocksdb::Slice upper_bound;
  std::unique_ptr<rocksdb::Iterator> handle;
  model::Cursor cursor{{}};
  ReadPoint point;
  bool refreshes = false;
  bool is_tailing = false;
  std::uint64_t event = 0;
};

struct HeldTransaction {
  std::unique_ptr<rocksdb::Transaction> handle;
  std::string id;  // NAME@EVENT, which is its name in RocksDB
  bool prepared = false;
  Writes writes = {};
  std::vector<std::size_t> savepoints = {};  // numbers of writes
};

// A checkpoint, an exported family or a backup.
struct Copy {
  model::Store store;
  std::uint64_t event;
  std::string directory = {};
  std::shared_ptr<rocksdb::ExportImportFilesMetaData> exported = {};
};

// How a call into RocksDB ended.
struct Ending {
  enum class Kind { done, refused, interrupted };  // an interrupted call may have taken effect
  Kind kind;
  std::string reply;

  [[nodiscard]] bool done() const { return kind == Kind::done; }
  [[nodiscard]] bool refused() const { return kind == Kind::refused; }
};

enum class Refusal { is_failure, is_allowed };
// Whether RocksDB declined the call, and so did nothing.
bool is_refusal(const Status& status);

enum class Job { flush, compaction };

struct Rig {
  Rig(const Setup& setup, Recorder& its_recorder);
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;
  ~Rig();

  [[nodiscard]] rocksdb::DB& db() const { return primary->db(); }
  [[nodiscard]] rocksdb::Env& env() { return *disk.env(); }
  [[nodiscard]] const model::Store& latest() const { return history.latest(); }
  [[nodiscard]] std::string wal_directory() const;

  // The process is dead, and what it goes on to do counts for nothing.
  [[nodiscard]] bool process_killed() const;

  // Fails the run if `call` failed though no fault has struck.
  Ending judge(std::string_view call, const Status& status, Refusal refusal = Refusal::is_failure);

  // Tell the model of a call that was not refused: one that went through the WAL, or round it.
  using Change = std::function<void(model::Store&)>;
  void logged(const Ending& ending, bool synced, const Change& change);
  void unlogged(const Ending& ending, const Change& change);

  Status open(Opening::Mode mode = Opening::Mode::writable);
  Status close_primary();
  Status sync_root();
  void release_retired();
  void release(const HeldSnapshot& snapshot) const;
  // Arms the fault that has waited for the last one to end, if any.
  void arm_next_fault();
  void disarm();
  void close_secondary();
  void close_backups();
  void close_all();
  // Lets the instance close though transactions are prepared.
  void excuse_prepares(const Instance& instance);

  Recorder& recorder;
  Disk disk;
  Config config;
  Script script;
  Journal journal{recorder};
  std::uint64_t event = 0;  // the number of the one being applied
  std::string damaged;      // the key or file that a failure is about

  History history;
  std::optional<History> undone;    // as it was before a change that an error interrupted
  Writes failed_writes;             // of that change, if it went to the WAL
  bool families_agree = true;       // a crash leaves them all at one point in time
  bool may_have_strays = false;     // an error kept RocksDB from tidying up since it opened
  bool resuming = false;            // nothing promises that Resume() succeeds
  bool has_resumed = false;         // since it opened; kept only while narrating
  Loss least_loss = Loss::process;  // worse once the database has gone on after a failed sync
  std::size_t strikes_told = 0;
  std::optional<Event> next_fault;
  bool reads_may_fail = false;  // though no fault has struck
  bool has_deleted_range = false;
  Timestamps timestamps;
  bool auditing = false;  // all was read before this event, and is being read again
  int deletions_disabled = 0;
  std::set<std::string, std::less<>> keys;        // all that were ever written
  std::set<std::string, std::less<>> spent_keys;  // write-once keys under a range delete
  std::set<std::string, std::less<>> dropped_families;
  ByName<Writes> prepared_writes;  // by id, for those that recovery brings back

  std::unique_ptr<Instance> primary;
  std::unique_ptr<Instance> secondary;
  ByName<HeldSnapshot> snapshots;
  ByName<HeldIterator> iterators;
  ByName<HeldTransaction> transactions;
  ByName<Copy> checkpoints;
  ByName<Copy> exports;
  std::unique_ptr<rocksdb::BackupEngine> backup_engine;
  std::map<rocksdb::BackupID, Copy> backups;

  // Called where a job has written its output and not yet installed it, and holds no lock.
  std::function<void(Job)> midway;
  std::uint64_t compactions = 0;    // in this event
  std::uint64_t events_midway = 0;  // how many have run from there
};

}  // namespace reclaimsim::rocksdb_subject
