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

// All but the requests, which serving.cc adds.
class OwnTarget : public Target {
 public:
  OwnTarget(const Setup& setup, Recorder& recorder);

  // own_target.cc
  [[nodiscard]] bool can(std::string_view /*ability*/) const override { return true; }
  [[nodiscard]] Halt halt() const override;
  [[nodiscard]] bool is_busy(Service service) const override;
  void fault(const Event& crash_or_fault) override;
  void disarm() override { disk_.disarm(); }
  Answer<Restart> restart() override;
  [[nodiscard]] const Disk* disk() const override { return &disk_; }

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

 protected:
  using Visit = std::function<void(std::string_view holder, const Table&, std::size_t level)>;

  [[nodiscard]] const Levels& levels() const { return db_->latest().version->levels(); }
  [[nodiscard]] const Snapshot* snapshot_of(const Reader& reader) const;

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

std::unique_ptr<Target> open_own_target(const Setup& setup, Recorder& recorder);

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
