// Timestamps, wide columns, the rarer iterators, and bytes at an edge or damaged.
#include <rocksdb/cache.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <fstream>
#include <random>

#include "findings/rocksdb/programs/opening.h"
#include "findings/rocksdb/programs/scene.h"

namespace programs {
namespace {

// Each key ends in one byte of time, and the greatest comes first.
struct ByKeyAndTime final : Comparator {
  ByKeyAndTime() : Comparator(1) {}
  [[nodiscard]] const char* Name() const override { return "ByKeyAndTime"; }
  [[nodiscard]] int Compare(const Slice& one, const Slice& other) const override {
    const int by_key = CompareWithoutTimestamp(one, true, other, true);
    return by_key != 0
               ? by_key
               : std::memcmp(&other.data()[other.size() - 1], &one.data()[one.size() - 1], 1);
  }
  using Comparator::CompareWithoutTimestamp;
  [[nodiscard]] int CompareWithoutTimestamp(const Slice& one, bool one_has_it, const Slice& other,
                                            bool other_has_it) const override {
    return Slice(one.data(), one.size() - (one_has_it ? 1 : 0))
        .compare({other.data(), other.size() - (other_has_it ? 1 : 0)});
  }
  [[nodiscard]] int CompareTimestamp(const Slice& one, const Slice& other) const override {
    return one.compare(other);
  }
  void FindShortestSeparator(std::string*, const Slice&) const override {}
  void FindShortSuccessor(std::string*) const override {}
};

DB* with_key_at_time_one(Options options) {
  static const ByKeyAndTime kOrder;
  options.comparator = &kOrder;
  DB* const db = open(options);
  must(db->Put({}, db->DefaultColumnFamily(), "k", "1", "value"));
  must(db->Flush({}));
  return db;
}

std::string unless_read_later(const Options& options) {
  DB* const db = with_key_at_time_one(options);
  const Slice later = "2";
  ReadOptions reading;
  reading.timestamp = &later;
  std::string value;
  const Status first = db->Get(reading, "k", &value);
  return first.ok() ? unless_ok("MultiGet", multi_get(db, "k", reading)) : unless_ok("Get", first);
}

Options keeping_blobs() {
  Options options = creating();
  options.enable_blob_files = true;
  return options;
}

std::string row_cache_drops_timestamps() {
  Options options = creating();
  options.row_cache = NewLRUCache(1 << 20);
  return unless_read_later(options);
}

std::string blob_with_timestamp_cannot_be_read() { return unless_read_later(keeping_blobs()); }

std::string blob_collection_refuses_timestamp() {
  Options options = keeping_blobs();
  options.enable_blob_garbage_collection = true;
  options.blob_garbage_collection_age_cutoff = 1;
  DB* const db = with_key_at_time_one(options);
  must(db->IncreaseFullHistoryTsLow(db->DefaultColumnFamily(), "2"));
  CompactRangeOptions all;
  all.bottommost_level_compaction = BottommostLevelCompaction::kForce;
  const Status first = db->CompactRange(all, nullptr, nullptr);
  return unless_ok("CompactRange", first.ok() ? db->CompactRange(all, nullptr, nullptr) : first);
}

std::string get_entity_returns_blob_reference() {
  DB* const db = open(keeping_blobs());
  put_and_flush(db, "k", "value");
  PinnableWideColumns entity;
  must(db->GetEntity({}, db->DefaultColumnFamily(), "k", &entity));
  return entity.columns().at(0).value() == "value"
             ? ""
             : "k reads as " + entity.columns()[0].value().ToString(true);
}

std::string tailing_iterator_misses_blob_file() {
  DB* const db = open(keeping_blobs());
  ReadOptions tailing;
  tailing.tailing = true;
  const std::unique_ptr<Iterator> first_version_stays(db->NewIterator({}));
  const std::unique_ptr<Iterator> iterator(db->NewIterator(tailing));
  put_and_flush(db, "k", "value");
  iterator->SeekToFirst();
  return unless_ok("SeekToFirst", iterator->status());
}

std::string transaction_iterator_passes_bounds() {
  Transaction* const transaction = open_locking(creating())->BeginTransaction({});
  for (const char* key : {"a", "d"}) must(transaction->Put(key, "value"));
  const Slice bound = "c";
  ReadOptions bounded;
  bounded.iterate_upper_bound = &bound;
  const std::unique_ptr<Iterator> iterator(transaction->GetIterator(bounded));
  iterator->SeekToFirst();
  iterator->Next();
  return iterator->Valid() ? "it stands on " + iterator->key().ToString() + ", past c" : "";
}

std::string empty_wals_pile_up() {
  for (int opens = 0; opens < 8; ++opens) delete open(creating());
  const std::size_t wals = files_in("db", ".log").size();
  return wals > 2 ? std::to_string(wals) + " WALs stay" : "";
}

std::string atomic_flush_of_one_family_twice_hangs() {
  Options options = creating();
  options.atomic_flush = true;
  DB* const db = open(options);
  must(db->Put({}, "k", "value"));
  alarm(kHangSeconds);
  static_cast<void>(db->Flush({}, {db->DefaultColumnFamily(), db->DefaultColumnFamily()}));
  return "";
}

// Random bytes do not compress, so one of these sizes ends the first record with the first block.
std::string compressed_wal_misreads_block() {
  Options options = creating();
  options.wal_compression = kZSTD;
  std::string noise(100'000, 0);
  std::ranges::generate(noise, std::minstd_rand());  // NOLINT(cert-*): the same in every run
  for (std::size_t size = 32'700; size < 32'740; size += 4) {
    const std::string path = std::to_string(size);
    DB* const db = open(options, path);
    must(db->Put(synced(), "a", noise.substr(0, size)));
    must(db->Put(synced(), "b", std::string(noise.rbegin(), noise.rend())));
    must(db->Put(synced(), "c", "last"));
    delete db;
    Opened again;
    std::string wrong = unless_ok("Open", DB::Open(options, path, again.out()));
    if (wrong.empty()) wrong = unless_reads(again.release(), "c", "last");
    if (!wrong.empty()) return wrong;
  }
  return "";
}

// Six tables, with the keys 0 to 5, of which the oldest cannot be opened.
DB* with_damaged_table(Options options) {
  options.disable_auto_compactions = true;
  options.max_open_files = 20;  // so that opening leaves most tables alone
  options.skip_stats_update_on_db_open = true;
  DB* db = open(options);
  for (int table = 0; table < 6; ++table) {
    must(db->DeleteRange({}, db->DefaultColumnFamily(), "x", "y"));
    put_and_flush(db, std::to_string(table), "value");
  }
  delete db;
  std::fstream(files_in("db", ".sst").at(0)).seekp(-1, std::ios::end).put('!');
  return open(options);
}

std::string damaged_table_crashes_scan() {
  delete with_damaged_table(creating())->NewIterator({});
  return "";
}

std::string multi_get_returns_blob_reference() {
  DB* const db = with_damaged_table(keeping_blobs());
  const std::array<Slice, 2> keys = {"0", "5"};
  std::array<PinnableSlice, 2> values;
  std::array<Status, 2> statuses;
  db->MultiGet({}, db->DefaultColumnFamily(), 2, keys.data(), values.data(), statuses.data());
  return statuses[1].ok() && values[1] != "value" ? "5 reads as " + values[1].ToString(true) : "";
}

std::string damaged_wal_passes_for_recycled() {
  Options options = creating();
  options.wal_recovery_mode = WALRecoveryMode::kAbsoluteConsistency;
  DB* const db = open(options);
  must(db->Put(synced(), "k", "value"));
  delete db;
  std::fstream(files_in("db", ".log").at(0)).seekp(6).put(1 ^ 4);
  Opened again;
  return DB::Open(options, "db", again.out()).ok() ? unless_reads(again.release(), "k", "value")
                                                   : "";
}

}  // namespace

std::vector<Program> format_programs() {
  return {{"row-cache-drops-timestamps", row_cache_drops_timestamps},
          {"blob-with-timestamp-cannot-be-read", blob_with_timestamp_cannot_be_read},
          {"blob-collection-refuses-timestamp", blob_collection_refuses_timestamp},
          {"get-entity-returns-blob-reference", get_entity_returns_blob_reference},
          {"tailing-iterator-misses-blob-file", tailing_iterator_misses_blob_file},
          {"transaction-iterator-passes-bounds", transaction_iterator_passes_bounds},
          {"empty-wals-pile-up", empty_wals_pile_up},
          {"atomic-flush-of-one-family-twice-hangs", atomic_flush_of_one_family_twice_hangs},
          {"compressed-wal-misreads-block", compressed_wal_misreads_block},
          {"damaged-table-crashes-scan", damaged_table_crashes_scan},
          {"multi-get-returns-blob-reference", multi_get_returns_blob_reference},
          {"damaged-wal-passes-for-recycled", damaged_wal_passes_for_recycled}};
}

}  // namespace programs
