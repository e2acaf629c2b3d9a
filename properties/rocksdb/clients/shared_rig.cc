#include "properties/rocksdb/clients/shared_rig.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <rocksdb/convenience.h>

#include <filesystem>

#include "reclaimsim/rocksdb_options.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// Tells of files as RocksDB does, since asking for them would take its lock, and so a run that
// narrates would have another schedule.
class JobWatcher final : public rocksdb::EventListener {
 public:
  explicit JobWatcher(SharedRig& rig) : rig_(rig) {}

  void OnFlushCompleted(rocksdb::DB*, const rocksdb::FlushJobInfo& info) override {
    rig_.tell(fmt::format("a flush of {} adds {}", info.cf_name, short_names({info.file_path})));
  }
  void OnCompactionCompleted(rocksdb::DB*, const rocksdb::CompactionJobInfo& info) override {
    if (!info.status.ok()) return;
    rig_.tell(fmt::format("a compaction of {} from L{} to L{} replaces {} by {}", info.cf_name,
                          info.base_input_level, info.output_level, short_names(info.input_files),
                          short_names(info.output_files)));
    if (++rig_.compactions != 200 + 20 * rig_.keys.size()) return;
    rig_.fail("compaction-ends", "RocksDB compacts again and again, with no new write");
    for (const FamilyRef& family : rig_.all_families()) {
      rig_.db().SetOptions(family->handle.get(), {{"disable_auto_compactions", "true"}});
    }
  }
  void OnExternalFileIngested(rocksdb::DB*,
                              const rocksdb::ExternalFileIngestionInfo& info) override {
    rig_.tell(fmt::format("an ingestion adds {} to {}, at seq {}",
                          short_names({info.internal_file_path}), info.cf_name, info.global_seqno));
  }
  void OnBackgroundError(rocksdb::BackgroundErrorReason, Status* error) override {
    if (error->IsColumnFamilyDropped() || error->IsShutdownInProgress()) return;
    rig_.judge("background work", *error);
  }

 private:
  static std::string short_names(Names paths) {
    for (std::string& path : paths) path = std::filesystem::path(path).filename();
    return paths.empty() ? "nothing" : fmt::to_string(fmt::join(paths, ", "));
  }

  SharedRig& rig_;
};

}  // namespace

SharedRig::SharedRig(const Setup& setup, Recorder& its_recorder)
    : recorder(its_recorder), config(setup.settings), clients(setup.number("clients")) {}

SharedRig::~SharedRig() {
  disk.disarm();
  static_cast<void>(close());
}

Status SharedRig::open(Opening::Mode mode) {
  const std::string wal_directory = config.is("wal_dir", "apart") ? "/wal" : kDirectory;
  Status status;
  instance = Instance::open(
      config, disk, {mode, kDirectory, wal_directory, std::make_shared<JobWatcher>(*this)}, status);
  deletions_disabled = 0;
  may_have_strays = is_past_error = false;
  calls_in_doubt = 0;
  return status;
}

void SharedRig::release_handles() {
  clients.wait_for_all();
  for (const auto& [name, transaction] : std::exchange(transactions, {})) {
    if (transaction->is_prepared && !disk.struck())
      judge("Rollback", transaction->handle->Rollback());
  }
  iterators.clear();
  snapshots.clear();
}

Status SharedRig::close() {
  if (!instance) return {};
  release_handles();
  if (disk.struck()) expect_kill(db());
  // Findings name these words in `# through:`. It is asked in every run, as it takes a lock.
  std::uint64_t waiting = 0;
  if (db().GetAggregatedIntProperty(rocksdb::DB::Properties::kNumImmutableMemTable, &waiting) &&
      waiting > 0) {
    recorder.note("closes while a memtable waits to be flushed");
  }
  families.clear();
  // There a job holds a snapshot, over which Close() would fail.
  if (config.writes_before_commit()) rocksdb::CancelAllBackgroundWork(&db(), /*wait=*/true);
  return std::exchange(instance, nullptr)->close();
}

FamilyRef SharedRig::family(std::string_view name) const { return look_up(families, name); }

std::vector<FamilyRef> SharedRig::all_families() const {
  std::vector<FamilyRef> all;
  all.reserve(families.size());
  for (const auto& each : families) all.push_back(each.second);
  return all;
}

void SharedRig::adopt(Family* handle) {
  const std::shared_ptr<FamilyLife> life = lives.at(handle->GetName());
  life->is_in_doubt = false;
  const auto destroy = [&database = db()](Family* each) {
    database.DestroyColumnFamilyHandle(each);
  };
  families[life->name] = std::make_shared<SharedFamily>(SharedFamily{life, {handle, destroy}});
}

Ending SharedRig::judge(std::string_view call, const Status& status, Refusal refusal) {
  if (disk.struck()) return {Ending::Kind::interrupted, "interrupted"};
  if (status.ok()) return {Ending::Kind::done, "ok"};
  if (refusal == Refusal::is_allowed && (is_refusal(status) || status.IsTimedOut())) {
    return {Ending::Kind::refused, "refused: " + status.ToString()};
  }
  if (is_past_error) {
    ++calls_in_doubt;
    return {Ending::Kind::interrupted, "interrupted: " + status.ToString()};
  }
  fail("succeeds", fmt::format("{} fails on a healthy disk: {}", call, status.ToString()));
  return {Ending::Kind::interrupted, "failed"};
}

void SharedRig::fail(std::string property, std::string message) {
  recorder.fail({std::move(property), std::move(message), journal.recent_changes()});
}

// The event under way may be one of the harness's, which the world does not see.
void SharedRig::tell(const std::string& clause) {
  recorder.note(clause);
  journal.turn_to(kit::EventNumber{recorder.event_number()});
  journal.happened(clause);
}

void SharedRig::tell_of_writes(const Request& request, const Writes& writes) {
  for (const model::Write& write : writes) keys.insert(write.key);
  const bool is_late = kit::EventNumber{recorder.event_number()} != request.number;
  journal.turn_to(request.number);
  journal.wrote(writes,
                is_late ? fmt::format(", and returns in event {}", recorder.event_number()) : "");
}

}  // namespace reclaimsim::rocksdb_subject
