#include "properties/vsst/own/own_target.h"

#include <rocksdb/env.h>

#include <stdexcept>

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

const Snapshot* OwnTarget::snapshot_of(const Reader& reader) const {
  return reader.kind == Reader::Kind::snapshot ? snapshots_.at(reader.name).get() : nullptr;
}

}  // namespace reclaimsim::vsst
