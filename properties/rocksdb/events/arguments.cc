#include "properties/rocksdb/events/arguments.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/reading.h"
#include "properties/rocksdb/target/values.h"

namespace reclaimsim::rocksdb_subject {
namespace {

// One file holds each key once, in order. Its range deletes do not cover its own keys, so they come
// first.
Writes as_one_file(const Writes& writes) {
  std::map<std::tuple<bool, std::string, std::string>, model::Write> by_place;
  for (const model::Write& write : writes) {
    by_place.try_emplace({write.kind != model::Write::Kind::erase_range, write.key, write.end},
                         write);
  }
  Writes file;
  file.reserve(by_place.size());
  for (const auto& placed : by_place) file.push_back(placed.second);
  return file;
}

}  // namespace

bool is_write_once(std::string_view key) { return key.ends_with('!'); }

std::string numbered_key(std::uint64_t number) { return fmt::format("k{}", number); }

std::string fresh_value(std::uint64_t number, const Event& event, std::string_view suffix) {
  const std::string_view size = event.option("size");
  if (size == "0") return "";
  return fmt::format("v{}{}{}{}", number, suffix, size.empty() ? "" : "*", size);
}

model::Write write_of_item(std::uint64_t number, const Event& event, std::size_t position) {
  std::string_view item = event.arguments[position];
  model::Write write{.family = family_of(event), .key = ""};
  if (item.size() > 2 && (item.starts_with("f/") || item.starts_with("g/"))) {
    write.family = item.substr(0, 1);
    item.remove_prefix(2);
  }
  if (const std::size_t dots = item.find("..", 1); dots != std::string_view::npos) {
    write.kind = model::Write::Kind::erase_range;
    write.end = item.substr(dots + 2);
    item = item.substr(0, dots);
  } else if (item.size() > 1 && item.starts_with('-')) {
    write.kind = is_write_once(item) ? model::Write::Kind::erase_once : model::Write::Kind::erase;
    item.remove_prefix(1);
  } else {
    if (item.size() > 1 && item.starts_with('+')) {
      write.kind = model::Write::Kind::merge;
      item.remove_prefix(1);
    }
    write.value = fresh_value(number, event,
                              event.arguments.size() > 1 ? fmt::format(".{}", position + 1) : "");
  }
  write.key = item;
  return write;
}

std::vector<Writes> files_of(std::uint64_t number, const Event& event) {
  std::map<std::pair<std::string, std::size_t>, Writes> files;
  for (std::size_t position = 0; position < event.arguments.size(); ++position) {
    model::Write write = write_of_item(number, event, position);
    files[{write.family, is_set(event, "apart") ? position : 0}].push_back(std::move(write));
  }
  std::vector<Writes> sorted;
  sorted.reserve(files.size());
  for (const auto& file : files) sorted.push_back(as_one_file(file.second));
  return sorted;
}

Status add_to_batch(rocksdb::WriteBatch& batch, Family* family, const model::Write& write) {
  switch (write.kind) {
    case model::Write::Kind::put:
      return batch.Put(family, write.key, bytes_of(write.value));
    case model::Write::Kind::merge:
      return batch.Merge(family, write.key, bytes_of(write.value));
    case model::Write::Kind::erase:
      return batch.Delete(family, write.key);
    case model::Write::Kind::erase_once:
      return batch.SingleDelete(family, write.key);
    case model::Write::Kind::erase_range:
      break;
  }
  return batch.DeleteRange(family, write.key, write.end);
}

Status add_entity_to_batch(rocksdb::WriteBatch& batch, Family* family, const model::Write& put) {
  const std::string bytes = bytes_of(put.value);
  return batch.PutEntity(family, put.key,
                         {{rocksdb::kDefaultWideColumnName, bytes}, {kLabelColumn, put.value}});
}

Status add_to_transaction(rocksdb::Transaction& transaction, Family* family,
                          const model::Write& write) {
  using enum model::Write::Kind;
  if (write.kind == put) return transaction.Put(family, write.key, bytes_of(write.value));
  if (write.kind == merge) return transaction.Merge(family, write.key, bytes_of(write.value));
  if (write.kind == erase) return transaction.Delete(family, write.key);
  return transaction.SingleDelete(family, write.key);
}

Status add_to_file(rocksdb::SstFileWriter& writer, const model::Write& write) {
  using enum model::Write::Kind;
  if (write.kind == put) return writer.Put(write.key, bytes_of(write.value));
  if (write.kind == merge) return writer.Merge(write.key, bytes_of(write.value));
  return write.kind == erase_range ? writer.DeleteRange(write.key, write.end)
                                   : writer.Delete(write.key);
}

rocksdb::WriteOptions write_options(const Config& config, bool sync) {
  rocksdb::WriteOptions options;
  options.disableWAL = !config.logs();
  options.sync = config.logs() && (sync || config.turned("wal_recovery_mode"));
  return options;
}

rocksdb::IngestExternalFileOptions ingest_options(const Event& event) {
  rocksdb::IngestExternalFileOptions options;
  options.move_files = is_set(event, "move");
  options.write_global_seqno = is_set(event, "write-seqno");
  options.verify_checksums_before_ingest = is_set(event, "verify");
  options.allow_global_seqno = !is_set(event, "no-seqno");
  // Or it would wait for the flush that it is inside.
  options.allow_blocking_flush = event.option("during") != "flush";
  return options;
}

rocksdb::CompactRangeOptions compact_range_options(rocksdb::DB& db, Family* family,
                                                   const Event& event) {
  rocksdb::CompactRangeOptions options;
  options.exclusive_manual_compaction = is_set(event, "exclusive");
  options.change_level = is_set(event, "change-level") || event.options.contains("to-level");
  if (event.options.contains("to-level")) {
    options.target_level = clamped_level(db, family, event.number("to-level", 0));
  }
  if (const std::string_view word = event.option("bottommost"); !word.empty()) {
    using enum rocksdb::BottommostLevelCompaction;
    options.bottommost_level_compaction =
        word == "skip" ? kSkip : (word == "force" ? kForce : kForceOptimized);
  }
  if (is_set(event, "collect-blobs")) {
    options.blob_garbage_collection_policy = rocksdb::BlobGarbageCollectionPolicy::kForce;
    options.blob_garbage_collection_age_cutoff = 1;
  }
  return options;
}

rocksdb::CompactionOptions compact_files_options(const Event& event) {
  rocksdb::CompactionOptions options;
  options.compression = rocksdb::kDisableCompressionOption;
  if (is_set(event, "small-files")) options.output_file_size_limit = 1;
  return options;
}

std::string_view word_to_set(const Config& family_config, const Event& event) {
  const Knob& turned = knob(event.arguments[0]);
  if (event.word == "unset-option") return turned.choices[0].word;
  const std::string_view word = family_config.header_word(turned.name);
  return is_set(event, "other") ? turned.other_than(word) : word;
}

int clamped_level(rocksdb::DB& db, Family* family, std::uint64_t level) {
  return std::min(static_cast<int>(level), db.NumberLevels(family) - 1);
}

std::vector<std::string> Picked::names() const {
  std::vector<std::string> names;
  names.reserve(files.size());
  for (const rocksdb::SstFileMetaData& file : files) names.push_back(file.name);
  return names;
}

Picked pick_files(const rocksdb::ColumnFamilyMetaData& layout, const Event& event) {
  for (const rocksdb::LevelMetaData& level : layout.levels) {
    if (level.files.empty() || std::cmp_less(level.level, event.number("level", 0))) continue;
    const std::size_t skipped = event.number("skip", 0) % level.files.size();
    const std::span rest = std::span(level.files).subspan(skipped);
    const std::span files = rest.first(std::min(rest.size(), event.number("count", rest.size())));
    return {level.level, skipped, {files.begin(), files.end()}};
  }
  return {};
}

}  // namespace reclaimsim::rocksdb_subject
