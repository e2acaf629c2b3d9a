#include "impl/store/rocks_database.h"

#include <rocksdb/convenience.h>
#include <rocksdb/utilities/checkpoint.h>
#include <rocksdb/version.h>

#include <utility>

#include "impl/store/sst_file.h"

namespace reclaimsim::store {
namespace {

#if ROCKSDB_MAJOR >= 10
using OpenedDatabase = std::unique_ptr<rocksdb::DB>;
#else
using OpenedDatabase = rocksdb::DB*;
#endif

// The least key above all that start with `prefix`, which is not empty and does not end in 0xff.
std::string past_prefix(std::string prefix) {
  ++prefix.back();
  return prefix;
}

}  // namespace

RocksDatabase::RocksDatabase(const RocksContext& context, std::string path, Access access)
    : context_(context), path_(std::move(path)), writable_(access != Access::read) {
  const std::vector<ColumnSpec>& columns = context.options.columns;
  rocksdb::DBOptions options = context.database;
  if (access == Access::create) {
    options.create_if_missing = true;
    options.create_missing_column_families = true;
    tracker_ = std::make_shared<CompactionTracker>(context);
    options.listeners.push_back(tracker_);
  }
  // With a limit, RocksDB opens most files only when they are read, and most never are.
  if (context.options.deterministic) options.max_open_files = access == Access::create ? 200 : 20;

  std::vector<rocksdb::ColumnFamilyDescriptor> descriptors;
  std::vector<std::size_t> positions;
  descriptors.reserve(columns.size() + 1);
  for (std::size_t position = 0; position < columns.size(); ++position) {
    if (!writable_ && !columns[position].read) continue;
    descriptors.emplace_back(columns[position].name,
                             context.column_options(static_cast<Column>(position)));
    descriptors.back().options.disable_auto_compactions =
        access != Access::create || context.options.deterministic;
    positions.push_back(position);
  }
  descriptors.emplace_back(rocksdb::kDefaultColumnFamilyName, context.plain);
  positions.push_back(columns.size());

  const std::string directory = context.absolute(path_);
  std::vector<rocksdb::ColumnFamilyHandle*> handles;
  OpenedDatabase opened = nullptr;
  check(writable_
            ? rocksdb::DB::Open(options, directory, descriptors, &handles, &opened)
            : rocksdb::DB::OpenForReadOnly(options, directory, descriptors, &handles, &opened),
        "open", path_);
  database_ = std::unique_ptr<rocksdb::DB>(std::move(opened));  // NOLINT(*-move-const-arg)
  families_.resize(columns.size() + 1);
  for (std::size_t each = 0; each < handles.size(); ++each)
    families_[positions[each]] = handles[each];
}

RocksDatabase::~RocksDatabase() {
  for (rocksdb::ColumnFamilyHandle* handle : families_) delete handle;
}

rocksdb::ColumnFamilyHandle* RocksDatabase::family(Column column) const {
  rocksdb::ColumnFamilyHandle* handle = families_[static_cast<std::size_t>(column)];
  if (handle == nullptr) throw std::logic_error("a column of " + path_ + " is not open");
  return handle;
}

void RocksDatabase::checkpoint(const std::string& to) {
  rocksdb::Checkpoint* created = nullptr;
  check(rocksdb::Checkpoint::Create(database_.get(), &created), "checkpoint", path_);
  const std::unique_ptr<rocksdb::Checkpoint> checkpoint(created);
  rocksdb::Status status = checkpoint->CreateCheckpoint(context_.absolute(to));
  // Recovery can leave behind a log whose first record is torn, and a checkpoint trips over it. The
  // attempt's own flush makes that log obsolete.
  if (status.IsCorruption()) status = checkpoint->CreateCheckpoint(context_.absolute(to));
  check(status, "checkpoint", path_);
}

std::optional<std::string> RocksDatabase::get(Column column, std::string_view key) const {
  std::string value;
  const rocksdb::Status status = database_->Get({}, family(column), key, &value);
  if (status.IsNotFound()) return std::nullopt;
  check(status, "read", path_);
  return value;
}

void RocksDatabase::scan(Column column, std::string_view prefix, std::string_view from,
                         const RowVisitor& visit) const {
  // Without a bound, the last step walks over every deleted row beyond the prefix.
  std::string end(prefix.substr(0, prefix.find_last_not_of('\xff') + 1));
  if (!end.empty()) ++end.back();
  const rocksdb::Slice bound = end;
  rocksdb::ReadOptions options;
  if (!end.empty()) options.iterate_upper_bound = &bound;
  const std::unique_ptr<rocksdb::Iterator> rows(database_->NewIterator(options, family(column)));
  for (rows->Seek(std::max(prefix, from));
       rows->Valid() && rows->key().ToStringView().starts_with(prefix); rows->Next()) {
    if (!visit(rows->key().ToStringView(), rows->value().ToStringView())) return;
  }
  check(rows->status(), "scan", path_);
}

void RocksDatabase::write(std::span<const Change> batch) {
  rocksdb::WriteBatch updates;
  for (const Change& change : batch) {
    check(change.value ? updates.Put(family(change.column), change.key, *change.value)
                       : updates.Delete(family(change.column), change.key),
          "stage a write to", path_);
  }
  check(database_->Write({}, &updates), "write", path_);
}

void RocksDatabase::sync() { check(database_->SyncWAL(), "sync", path_); }

std::vector<TableFile> RocksDatabase::list(Column column) const {
  rocksdb::ColumnFamilyMetaData metadata;
  database_->GetColumnFamilyMetaData(family(column), &metadata);
  std::vector<TableFile> files;
  for (const rocksdb::LevelMetaData& level : metadata.levels) {
    for (const rocksdb::SstFileMetaData& file : level.files) {
      const FileNumber number{file.file_number};
      files.push_back({number, path_ + '/' + file_name(number), file.size});
    }
  }
  return files;
}

bool RocksDatabase::same_inode(const std::string& one, const std::string& other) const {
  bool same = false;
  check(context_.options.env->AreFilesSame(context_.absolute(one), context_.absolute(other), &same),
        "inspect", one);
  return same;
}

FileKeys RocksDatabase::read_keys(const std::string& path, const std::string& prefix) const {
  return read_sst_keys(context_, path, prefix);
}

std::unique_ptr<TableWriter> RocksDatabase::writer(Column column, const std::string& path) const {
  return make_sst_writer(context_, column, path);
}

void RocksDatabase::ingest(Column column, const std::string& path) {
  rocksdb::IngestExternalFileOptions options;
  // The default until RocksDB 8, so that every release leaves the same files.
  options.write_global_seqno = true;
  check(database_->IngestExternalFile(family(column), {context_.absolute(path)}, options), "ingest",
        path);
}

void RocksDatabase::flush_memtables() { check(database_->Flush({}, families_), "flush", path_); }

void RocksDatabase::compact(Column column, const std::string& prefix) {
  rocksdb::CompactRangeOptions options;
  options.bottommost_level_compaction = rocksdb::BottommostLevelCompaction::kForceOptimized;
  const std::string past = prefix.empty() ? "" : past_prefix(prefix);
  const rocksdb::Slice begin(prefix);
  const rocksdb::Slice end(past);
  check(database_->CompactRange(options, family(column), &begin, prefix.empty() ? nullptr : &end),
        "compact", path_);
}

std::vector<Compaction> RocksDatabase::take_compactions() {
  return tracker_ ? tracker_->take() : std::vector<Compaction>();
}

void RocksDatabase::drop_files_outside(Column column, const std::string& prefix) {
  const std::string past = past_prefix(prefix);
  const rocksdb::Slice begin(prefix);
  const rocksdb::Slice end(past);
#if ROCKSDB_MAJOR * 100 + ROCKSDB_MINOR >= 1001
  const std::vector<rocksdb::RangeOpt> ranges = {{{}, begin}, {end, {}}};
#else
  const std::vector<rocksdb::RangePtr> ranges = {{nullptr, &begin}, {&end, nullptr}};
#endif
  check(rocksdb::DeleteFilesInRanges(database_.get(), family(column), ranges.data(), ranges.size(),
                                     /*include_end=*/false),
        "drop files of", path_);
}

void RocksDatabase::erase_rows_outside(Column column, const std::string& prefix) {
  std::unique_ptr<rocksdb::Iterator> rows(database_->NewIterator({}, family(column)));
  rocksdb::WriteBatch updates;
  rows->SeekToFirst();
  if (rows->Valid() && rows->key().compare(prefix) < 0) {
    check(updates.DeleteRange(family(column), rows->key(), prefix), "trim", path_);
  }
  rows->SeekToLast();
  const std::string past = past_prefix(prefix);
  if (rows->Valid() && rows->key().compare(past) >= 0) {
    check(updates.DeleteRange(family(column), past, rows->key().ToString() + '\0'), "trim", path_);
  }
  check(rows->status(), "scan", path_);
  rows.reset();
  if (updates.Count() > 0) check(database_->Write({}, &updates), "trim", path_);
}

void RocksDatabase::truncate(Column column) {
  const auto position = static_cast<std::size_t>(column);
  check(database_->DropColumnFamily(family(column)), "truncate", path_);
  delete std::exchange(families_[position], nullptr);
  check(
      database_->CreateColumnFamily(context_.column_options(column),
                                    context_.options.columns[position].name, &families_[position]),
      "truncate", path_);
}

}  // namespace reclaimsim::store
