// Reads of our store, and its snapshots, checkpoints and iterators.
#include <fmt/core.h>
#include <rocksdb/env.h>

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

}  // namespace

const Snapshot* OwnTarget::snapshot_of(const Reader& reader) const {
  return reader.kind == Reader::Kind::snapshot ? snapshots_.at(reader.name).get() : nullptr;
}

Answer<std::vector<std::optional<std::string>>> OwnTarget::get(
    const Reader& reader, const std::vector<std::string>& keys) {
  std::vector<std::optional<std::string>> values;
  for (const std::string& key : keys) {
    const Status status = db_->get(key, values.emplace_back(), snapshot_of(reader));
    if (!status.ok()) return {result_of(status)};
  }
  return {{}, std::move(values)};
}

Answer<Scan> OwnTarget::scan(const Reader& reader, const model::Range& range) {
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

Result OwnTarget::take(const Reader& copy, const model::Range& span) {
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

Result OwnTarget::open_iterator(const std::string& name, const Reader& source,
                                const model::Range& bounds) {
  std::unique_ptr<Iterator> iterator;
  const Status status = db_->iterate({bounds.from, bounds.to}, iterator, snapshot_of(source));
  if (!status.ok()) return result_of(status);
  iterators_[name] = std::move(iterator);
  claims_.open_iterator(name, source, levels());
  return {};
}

Result OwnTarget::set_bounds(const std::string& iterator, const model::Range& bounds) {
  return result_of(iterators_.at(iterator)->set_bounds({bounds.from, bounds.to}));
}

Answer<std::vector<std::optional<model::Row>>> OwnTarget::move(
    const std::string& iterator, const std::vector<model::Move>& moves) {
  Iterator& moved = *iterators_.at(iterator);
  std::vector<std::optional<model::Row>> rows;
  for (const model::Move& each : moves) {
    if (const Status status = make_move(moved, each); !status.ok()) return {result_of(status)};
    rows.emplace_back();
    if (moved.valid()) rows.back() = {moved.key(), moved.value()};
  }
  return {{}, std::move(rows)};
}

Result OwnTarget::release(const Reader& reader) {
  claims_.release(reader);
  if (reader.kind == Reader::Kind::snapshot) snapshots_.erase(reader.name);
  if (reader.kind == Reader::Kind::iterator) iterators_.erase(reader.name);
  if (reader.kind != Reader::Kind::checkpoint) return {};
  return result_of(remove_directory(*options_.env, checkpoints_.extract(reader.name).mapped()));
}

}  // namespace reclaimsim::vsst
