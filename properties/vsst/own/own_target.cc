#include "properties/vsst/own/own_target.h"

#include <fmt/core.h>
#include <rocksdb/env.h>

#include <stdexcept>

#include "impl/vsst/tables/table_builder.h"
#include "reclaimsim/recovery.h"

namespace reclaimsim::vsst {
namespace {

Options options_from(const Setup& setup, Disk& disk, Recorder& recorder) {
  Options options{
      .env = disk.env(),
      .levels = setup.number("levels"),
      .memtable_bytes = setup.number("memtable-bytes"),
      .table_bytes = setup.number("table-bytes"),
      .block_bytes = setup.number("block-bytes"),
      .open_readers = setup.number("open-readers"),
      .manifest_edits = setup.number("manifest-edits"),
      .level0_tables = setup.number("level0-tables"),
      .level1_bytes = setup.number("level1-bytes"),
      .level_growth = setup.number("level-growth"),
      .min_live_percent = setup.number("min-live-percent"),
      .max_splits = static_cast<std::uint32_t>(setup.number("max-splits")),
      .split_min_bytes = setup.number("split-min-bytes"),
      .split_min_percent = setup.number("split-min-percent"),
      .loose_remnants = setup.text("remnants") == "loose",
      .on_situation = [&recorder](std::string_view situation) { recorder.probe(situation); }};
  for (const BugDescription& planted : kBugs) {
    if (planted.name == setup.bug) options.bug = planted.bug;
  }
  return options;
}

Status build_file(const TableFormat& format, const std::string& path, const model::Change& file) {
  TableBuilder builder(format, path);
  for (const auto& [key, value, end] : file) {
    VSST_TRY(end ? builder.add(RangeDelete{{key, *end}}) : builder.add(Entry{key, {}, value}));
  }
  return builder.finish();
}

}  // namespace

Result result_of(const Status& status) {
  if (status.ok()) return {};
  std::string error = status.ToString();
  if (status.IsInvalidArgument() && error.ends_with("the range is empty")) return {.refused = true};
  return {.error = std::move(error)};
}

OwnTarget::OwnTarget(const Setup& setup, Recorder& recorder)
    : recorder_(recorder),
      options_(options_from(setup, disk_, recorder)),
      format_(options_),
      told_levels_(options_.levels) {
  const Status opened = Db::open(options_, kStorePath, db_);
  if (!opened.ok()) throw std::runtime_error("cannot create the store: " + opened.ToString());
}

Halt OwnTarget::halt() const {
  const std::optional<Fault> fault = disk_.struck();
  if (!fault) return Halt::none;
  if (fault->kind == Fault::Kind::kill || fault->kind == Fault::Kind::power_loss) return Halt::dead;
  return fault->on == Fault::On::reads ? Halt::cannot_read : Halt::cannot_write;
}

bool OwnTarget::is_busy(Service service) const {
  if (service == Service::compaction) return db_->compaction().has_value();
  if (service == Service::cleanup) return !db_->retired().obsolete.empty();
  return service == Service::ingest && !prepared_.empty();
}

Result OwnTarget::write(const model::Change& change, bool sync) {
  std::vector<Mutation> batch;
  for (const auto& [key, value, end] : change) batch.push_back({key, value, end});
  return result_of(db_->write(batch, sync ? Sync::yes : Sync::no));
}

// Plays the client that builds the files.
Status OwnTarget::build_and_prepare(const Ingestion& ingestion, PreparedIngestion& prepared) {
  std::vector<std::string> paths;
  Status status;
  for (std::size_t file = 0; file < ingestion.files.size() && status.ok(); ++file) {
    paths.push_back(fmt::format("/incoming-{}.sst", file));
    status = build_file(format_, paths.back(), ingestion.files[file]);
  }
  std::optional<Span> excise;
  if (ingestion.excise) excise = {ingestion.excise->from, ingestion.excise->to.value_or("")};
  if (status.ok()) status = db_->prepare_ingestion(paths, excise, prepared);
  // The store has its own copies now. If a fault keeps these, the next ingest overwrites them.
  for (const std::string& path : paths) options_.env->DeleteFile(path).PermitUncheckedError();
  return status;
}

Status OwnTarget::apply(PreparedIngestion prepared) {
  std::optional<Claims::Threat> threat;
  if (prepared.excise) threat = claims_.threat_of(*prepared.excise, db_->latest());
  const FileNumber first_new = db_->counters().next_number;
  Status status = db_->apply_ingestion(std::move(prepared));
  if (!threat) return status;
  // It may have flushed first, and the next file is then part of the tree that it cut.
  threat->files.insert(first_new);
  claims_.excised(*threat);
  return status;
}

Result OwnTarget::ingest(const Ingestion& ingestion) {
  PreparedIngestion prepared;
  const Status status = build_and_prepare(ingestion, prepared);
  return result_of(status.ok() ? apply(std::move(prepared)) : status);
}

Result OwnTarget::prepare(const Ingestion& ingestion) {
  PreparedIngestion prepared;
  const Status status = build_and_prepare(ingestion, prepared);
  if (status.ok()) prepared_.push_back(std::move(prepared));
  return result_of(status);
}

Answer<Did> OwnTarget::apply_prepared() {
  Result result = result_of(apply(std::move(prepared_.front())));
  prepared_.pop_front();
  ++(result.error.empty() && halt() != Halt::dead ? result.applied : result.unsure);
  return {result, "ok"};
}

Result OwnTarget::flush() { return result_of(db_->flush()); }

// The store's spans must end, so an open one ends where the tables do.
Span OwnTarget::span_within_tables(const model::Range& range) const {
  return {range.from, range.to.value_or(hull_of(levels()).value_or(Span()).end)};
}

Answer<Did> OwnTarget::start_compaction(std::size_t level, const model::Range& range) {
  if (db_->compaction()) return {{}, "refused: one is under way"};
  db_->start_compaction(level, span_within_tables(range));
  return {{}, db_->compaction() ? Did("picked") : Did()};
}

Answer<Did> OwnTarget::step(Service service) {
  if (service == Service::flush) {
    return db_->latest().memtable->bounds() ? Answer<Did>{flush(), "wrote"} : Answer<Did>();
  }
  const bool was_busy = is_busy(service);
  if (service == Service::compaction) {
    const Result result = result_of(db_->step_compaction());
    if (is_busy(service)) return {result, was_busy ? "wrote" : "picked"};
    return {result, was_busy ? Did("installed") : Did()};
  }
  if (!was_busy) return {};
  if (service == Service::ingest) return apply_prepared();
  const std::string name = db_->retired().obsolete.front().name();
  maybe_deleted_.push_back(name);
  return {result_of(db_->delete_obsolete_file()), "deleted " + name};
}

void OwnTarget::fault(const Event& crash_or_fault) {
  apply_fault_event(disk_, crash_or_fault);
  if (crash_or_fault.word == "fault") armed_for_reads_ = crash_or_fault.argument(0) == "read-error";
}

Answer<Restart> OwnTarget::restart() {
  const std::size_t faults_before = disk_.struck() ? 1 : 0;
  Status opened;
  const auto close = [&] {
    iterators_.clear();
    snapshots_.clear();
    prepared_.clear();
    claims_ = {};
    db_.reset();
  };
  const Recovery recovery =
      reclaimsim::recover(disk_, close, [&] { opened = Db::open(options_, kStorePath, db_); });
  reopened_ = true;
  return {result_of(opened), {recovery.loss, recovery.faults.size() > faults_before}};
}

}  // namespace reclaimsim::vsst
