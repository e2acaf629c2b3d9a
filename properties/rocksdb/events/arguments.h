// What an event's words mean, as the model's writes and as arguments of RocksDB's calls.
#pragma once

#include <rocksdb/sst_file_writer.h>

#include <string>
#include <vector>

#include "properties/rocksdb/events/operation.h"

namespace reclaimsim::rocksdb_subject {

// SingleDelete is defined only for a key that is put once and never deleted or merged. Keys that
// end in '!' are kept for it.
bool is_write_once(std::string_view key);

// Of `fill`.
std::string numbered_key(std::uint64_t number);

// `v3`, or `v3*100`, from the event's number and its `size`.
std::string fresh_value(std::uint64_t number, const Event& event, std::string_view suffix = {});

// An item of a batch or a file: `a` puts, `-a` deletes, `+a` merges, and `a..c` deletes a range.
// `f/` or `g/` in front names another family than the event's.
model::Write write_of_item(std::uint64_t number, const Event& event, std::size_t position);

// The items of `ingest`: a file for each family, or for each item.
std::vector<Writes> files_of(std::uint64_t number, const Event& event);

Status add_to_batch(rocksdb::WriteBatch& batch, Family* family, const model::Write& write);
Status add_entity_to_batch(rocksdb::WriteBatch& batch, Family* family, const model::Write& put);
Status add_to_transaction(rocksdb::Transaction& transaction, Family* family,
                          const model::Write& write);
Status add_to_file(rocksdb::SstFileWriter& writer, const model::Write& write);

rocksdb::WriteOptions write_options(const Config& config, bool sync);
rocksdb::IngestExternalFileOptions ingest_options(const Event& event);
rocksdb::CompactRangeOptions compact_range_options(rocksdb::DB& db, Family* family,
                                                   const Event& event);
rocksdb::CompactionOptions compact_files_options(const Event& event);

// The word that `set-option` or `unset-option` gives its option.
std::string_view word_to_set(const Config& family_config, const Event& event);

int clamped_level(rocksdb::DB& db, Family* family, std::uint64_t level);

// An event's `from` and `to`, of which either may be absent.
class Bounds {
 public:
  explicit Bounds(const Event& event)
      : from_(event.option("from", "")), to_(event.option("to", "")) {}
  [[nodiscard]] const rocksdb::Slice* from() const { return from_.empty() ? nullptr : &from_; }
  [[nodiscard]] const rocksdb::Slice* to() const { return to_.empty() ? nullptr : &to_; }
  [[nodiscard]] bool backwards() const { return !to_.empty() && to_.compare(from_) < 0; }

 private:
  rocksdb::Slice from_;
  rocksdb::Slice to_;
};

struct Picked {
  int level = 0;
  std::size_t skipped = 0;
  std::vector<rocksdb::SstFileMetaData> files = {};

  [[nodiscard]] std::vector<std::string> names() const;
};

// From the first level at or below `level` that has any: `count` files after the first `skip`.
Picked pick_files(const rocksdb::ColumnFamilyMetaData& layout, const Event& event);

}  // namespace reclaimsim::rocksdb_subject
