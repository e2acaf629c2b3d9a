// Each of a target's requests, in our store's terms.
#include <fmt/core.h>
#include <rocksdb/env.h>

#include "impl/vsst/tables/table_builder.h"
#include "properties/vsst/own/own_target.h"

namespace reclaimsim::vsst {
namespace {

Status scan_both_ways(Db& db, const Snapshot* snapshot, const model::Range& range, Scan& scan) {
  std::unique_ptr<Iterator> iterator;
  VSST_TRY(db.iterate({range.from, range.to}, iterator, snapshot));
  VSST_TRY(iterator->first());
  while (iterator->valid()) {
    scan.forward.emplace_back(iterator->key(), iterator->value());
    VSST_TRY(iterator->next());
  }
  VSST_TRY(iterator->last());
  while (iterator->valid()) {
    scan.backward.emplace_back(iterator->key(), iterator->value());
    VSST_TRY(iterator->previous());
  }
  return Status::OK();
}

Status make_move(Iterator& iterator, const model::Move& move) {
  if (move.to == model::Move::To::first) return iterator.first();
  if (move.to == model::Move::To::last) return iterator.last();
  if (move.to == model::Move::To::next) return iterator.next();
  if (move.to == model::Move::To::prev) return iterator.previous();
  return iterator.seek(
      move.key, move.to == model::Move::To::before ? Direction::backward : Direction::forward);
}

Status remove_directory(rocksdb::Env& env, const std::string& path) {
  std::vector<std::string> names;
  VSST_TRY(env.GetChildren(path, &names));
  for (const std::string& name : names) VSST_TRY(env.DeleteFile(Directory(env, path).path(name)));
  return env.DeleteDir(path);
}

Status build_file(const TableFormat& format, const std::string& path, const model::Change& file) {
  TableBuilder builder(format, path);
  for (const auto& [key, value, end] : file) {
    VSST_TRY(end ? builder.add(RangeDelete{{key, *end}}) : builder.add(Entry{key, {}, value}));
  }
  return builder.finish();
}

class Serving final : public OwnTarget {
 public:
  using OwnTarget::OwnTarget;

  Result write(const model::Change& change, bool sync) override {
    std::vector<Mutation> batch;
    for (const auto& [key, value, end] : change) batch.push_back({key, value, end});
    return result_of(db_->write(batch, sync ? Sync::yes : Sync::no));
  }

  Result ingest(const Ingestion& ingestion) override {
    PreparedIngestion prepared;
    const Status status = build_and_prepare(ingestion, prepared);
    return result_of(status.ok() ? apply(std::move(prepared)) : status);
  }

  Result prepare(const Ingestion& ingestion) override {
    PreparedIngestion prepared;
    const Status status = build_and_prepare(ingestion, prepared);
    if (status.ok()) prepared_.push_back(std::move(prepared));
    return result_of(status);
  }

  Result flush() override { return result_of(db_->flush()); }

  Answer<Did> start_compaction(std::size_t level, const model::Range& range) override {
    if (db_->compaction()) return {{}, "refused: one is under way"};
    db_->start_compaction(level, span_within_tables(range));
    return {{}, db_->compaction() ? Did("picked") : Did()};
  }

  Answer<Did> step(Service service) override {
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

  Answer<std::vector<std::optional<std::string>>> get(
      const Reader& reader, const std::vector<std::string>& keys) override {
    std::vector<std::optional<std::string>> values;
    for (const std::string& key : keys) {
      const Status status = db_->get(key, values.emplace_back(), snapshot_of(reader));
      if (!status.ok()) return {result_of(status)};
    }
    return {{}, std::move(values)};
  }

  Answer<Scan> scan(const Reader& reader, const model::Range& range) override {
    Scan rows;
    if (reader.kind != Reader::Kind::checkpoint) {
      const Status status = scan_both_ways(*db_, snapshot_of(reader), range, rows);
      return {result_of(status), std::move(rows)};
    }
    // On a copy, so that the checkpoint stays as it was taken.
    const std::unique_ptr<Disk> copy = quiet_copy(disk_);
    Options options = options_;
    options.env = copy->env();
    std::unique_ptr<Db> checkpoint;
    Status status = Db::open(options, checkpoints_.at(reader.name), checkpoint);
    if (status.ok()) status = scan_both_ways(*checkpoint, nullptr, range, rows);
    return {result_of(status), std::move(rows)};
  }

  Result take(const Reader& copy, const model::Range& span) override {
    if (copy.kind == Reader::Kind::snapshot) {
      snapshots_[copy.name] = db_->snapshot();
      claims_.take_snapshot(copy.name);
      told_pinned_.erase(copy.name);
      return {};
    }
    const std::string& path = checkpoints_[copy.name] =
        fmt::format("/checkpoint-{}", ++checkpoints_begun_);
    return result_of(
        db_->checkpoint(path, span.to ? std::optional(Span{span.from, *span.to}) : std::nullopt));
  }

  Result open_iterator(const std::string& name, const Reader& source,
                       const model::Range& bounds) override {
    std::unique_ptr<Iterator> iterator;
    const Status status = db_->iterate({bounds.from, bounds.to}, iterator, snapshot_of(source));
    if (!status.ok()) return result_of(status);
    iterators_[name] = std::move(iterator);
    claims_.open_iterator(name, source, levels());
    return {};
  }

  Result set_bounds(const std::string& iterator, const model::Range& bounds) override {
    return result_of(iterators_.at(iterator)->set_bounds({bounds.from, bounds.to}));
  }

  Answer<std::vector<std::optional<model::Row>>> move(
      const std::string& iterator, const std::vector<model::Move>& moves) override {
    Iterator& moved = *iterators_.at(iterator);
    std::vector<std::optional<model::Row>> rows;
    for (const model::Move& each : moves) {
      if (const Status status = make_move(moved, each); !status.ok()) return {result_of(status)};
      rows.emplace_back();
      if (moved.valid()) rows.back() = {moved.key(), moved.value()};
    }
    return {{}, std::move(rows)};
  }

  Result release(const Reader& reader) override {
    claims_.release(reader);
    if (reader.kind == Reader::Kind::snapshot) snapshots_.erase(reader.name);
    if (reader.kind == Reader::Kind::iterator) iterators_.erase(reader.name);
    if (reader.kind != Reader::Kind::checkpoint) return {};
    return result_of(remove_directory(*options_.env, checkpoints_.extract(reader.name).mapped()));
  }

  Result prepare_checkpoint(const std::string& name) override {
    return take({Reader::Kind::checkpoint, name}, {});
  }

 private:
  // Plays the client that builds the files.
  Status build_and_prepare(const Ingestion& ingestion, PreparedIngestion& prepared) {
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

  Status apply(PreparedIngestion prepared) {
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

  Answer<Did> apply_prepared() {
    Result result = result_of(apply(std::move(prepared_.front())));
    prepared_.pop_front();
    ++(result.error.empty() && halt() != Halt::dead ? result.applied : result.unsure);
    return {result, "ok"};
  }

  // The store's spans must end, so an open one ends where the tables do.
  Span span_within_tables(const model::Range& range) const {
    return {range.from, range.to.value_or(hull_of(levels()).value_or(Span()).end)};
  }
};

}  // namespace

std::unique_ptr<Target> open_own_target(const Setup& setup, Recorder& recorder) {
  return std::make_unique<Serving>(setup, recorder);
}

}  // namespace reclaimsim::vsst
