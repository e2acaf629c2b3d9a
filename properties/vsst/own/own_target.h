// Our store on its simulated disk, with the handles that a client would hold.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "impl/vsst/db.h"
#include "properties/vsst/own/claims.h"
#include "properties/vsst/target/target.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::vsst {

inline constexpr const char* kStorePath = "/store";

class OwnTarget final : public Target {
 public:
  OwnTarget(const Setup& setup, Recorder& recorder);

  // own_target.cc
  [[nodiscard]] bool can(std::string_view /*ability*/) const override { return true; }
  [[nodiscard]] Halt halt() const override;
  [[nodiscard]] bool is_busy(Service service) const override;
  Result write(const model::Change& change, bool sync) override;
  Result ingest(const Ingestion& ingestion) override;
  Result prepare(const Ingestion& ingestion) override;
  Result flush() override;
  Answer<Did> start_compaction(std::size_t level, const model::Range& range) override;
  Answer<Did> step(Service service) override;
  void fault(const Event& crash_or_fault) override;
  void disarm() override { disk_.disarm(); }
  Answer<Restart> restart() override;
  [[nodiscard]] const Disk* disk() const override { return &disk_; }

  // readers.cc
  Answer<std::vector<std::optional<std::string>>> get(
      const Reader& reader, const std::vector<std::string>& keys) override;
  Answer<Scan> scan(const Reader& reader, const model::Range& range) override;
  Result take(const Reader& copy, const model::Range& span) override;
  Result prepare_checkpoint(const std::string& name) override {
    return take({Reader::Kind::checkpoint, name}, {});
  }
  Result open_iterator(const std::string& name, const Reader& source,
                       const model::Range& bounds) override;
  Result set_bounds(const std::string& iterator, const model::Range& bounds) override;
  Answer<std::vector<std::optional<model::Row>>> move(
      const std::string& iterator, const std::vector<model::Move>& moves) override;
  Result release(const Reader& reader) override;

  // inspect.cc: from outside, without the store's reference counts and without its readers.
  Changes take_changes(bool thorough) override;
  [[nodiscard]] std::vector<Use> users_of(const std::string& file) const override;
  [[nodiscard]] std::size_t zombies() const override { return db_->retired().zombie_bytes.size(); }

  // at_rest.cc
  [[nodiscard]] bool may_keep(const std::string& file) const override;
  [[nodiscard]] std::optional<Leftover> find_leftover() const override;

  // narration.cc
  [[nodiscard]] std::vector<Deed> whereabouts(const Reader& reader,
                                              const std::string& key) const override;
  void add_to_view(View& view) const override;

  // fingerprint.cc
  bool fingerprint(Hasher& hasher) const override;

 private:
  using Visit = std::function<void(std::string_view holder, const Table&, std::size_t level)>;

  [[nodiscard]] const Levels& levels() const { return db_->latest().version->levels(); }
  [[nodiscard]] const Snapshot* snapshot_of(const Reader& reader) const;
  [[nodiscard]] Span span_within_tables(const model::Range& range) const;
  Status build_and_prepare(const Ingestion& ingestion, PreparedIngestion& prepared);
  Status apply(PreparedIngestion prepared);
  Answer<Did> apply_prepared();

  // Visits each table that can be reached from the latest version, an iterator, a snapshot, the
  // compaction or a prepared ingestion, once for each of them.
  void visit_references(const Visit& visit) const;
  void tell_files_changed(bool thorough, Changes& changes);
  void narrate(Changes& changes);
  void narrate_manifest(Changes& changes);

  Recorder& recorder_;
  Disk disk_;
  Options options_;
  TableFormat format_;

  std::unique_ptr<Db> db_;  // null only after a failure to open
  std::map<std::string, std::shared_ptr<const Snapshot>> snapshots_;
  std::map<std::string, std::unique_ptr<Iterator>> iterators_;
  std::deque<PreparedIngestion> prepared_;
  std::map<std::string, std::string> checkpoints_;  // their directories
  std::uint64_t checkpoints_begun_ = 0;
  bool armed_for_reads_ = false;
  Claims claims_;

  // What take_changes() has told.
  Levels told_levels_;
  std::set<std::string> told_files_;
  std::uint64_t told_operations_ = 0;
  std::vector<std::string> maybe_deleted_;
  bool reopened_ = false;
  std::string told_compaction_;
  std::set<std::string> told_pinned_;
  std::map<std::uint64_t, std::size_t> told_announcements_;
};

Result result_of(const Status& status);
TableInfo describe(const Table& table, std::size_t level);
model::Range to_range(const Span& span);
std::set<std::string> names_in_store(rocksdb::Env& env);
FileNumber number_of(const std::string& file);

// A copy that no fault strikes, and whose reads count towards none.
std::unique_ptr<Disk> quiet_copy(const Disk& disk);

struct FileContents {
  std::vector<Entry> entries;
  std::vector<RangeDelete> range_deletes;
};

// All that a backing file holds, in bounds or not; as much as can be read, if it is damaged.
FileContents read_whole_file(const TableFormat& format, FileNumber file);

}  // namespace reclaimsim::vsst
