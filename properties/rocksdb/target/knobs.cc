#include "properties/rocksdb/target/knobs.h"

#include <rocksdb/version.h>

#include <algorithm>
#include <string>

namespace reclaimsim::rocksdb_subject {
namespace {

using Words = std::vector<Knob::Choice>;
using enum Knob::Place;
using enum Knob::Change;

// Fluent, so that the table below has one knob to a line or two.
struct Entry : Knob {
  Entry(std::string_view its_name, Place its_place, Change its_change,
        Words words = {{"false"}, {"true"}})
      : Knob{its_name, its_place, its_change, std::move(words)} {}
  Entry& as(std::string_view text) { return option = text, *this; }
  Entry& with(std::string_view text) { return needs = text, *this; }
  Entry& often() { return common = true, *this; }
  Entry& scaled() { return scales = true, *this; }
  Entry& among_threads() { return threaded = true, *this; }
  Entry& is(std::string_view text) { return help = text, *this; }
};

std::vector<Knob> usage_knobs() {
  return {
      Entry("families", own, never, {{"1"}, {"2"}, {"3"}})
          .often()
          .is("how many of the column families default, f and g exist at first"),
      // A database that writes before the commit clears 64 MiB at each open.
      Entry("transactions", own, never,
            {{"none"},
             {"write-committed", {}, 24},
             {"optimistic", {}, 4},
             {"write-prepared", {}, 1},
             {"write-unprepared", {}, 1}})
          .is("the kind of database, and its write policy"),
      Entry("audit", own, never, {{"always"}, {"rarely"}, {"operands", {}, 2}})
          .is("read everything after each event, or leave caches cold and files unopened; operands "
              "is always, and by GetMergeOperands too"),
      Entry("after_error", own, never, {{"reopen"}, {"resume"}})
          .often()
          .is("how the run goes on after an I/O error"),
      Entry("multi_get", own, never, {{"one-family"}, {"vectors"}, {"any-families"}})
          .often()
          .is("which of the three forms of MultiGet reads use"),
      Entry("merge_operator", own, never, {{"append"}, {"append-partial"}, {"none", {}, 1}})
          .is("append-partial also joins operands with each other"),
      Entry("compaction_filter", own, on_reopen, {{"none"}, {"keep"}, {"rewrite"}})
          .is("a filter that keeps each value, or changes it to itself"),
      Entry("options_files", own, never, {{"false"}, {"false", {}, 3}, {"true", {}, 1}})
          .is("whether OPTIONS files are written, which makes opening slower"),
  };
}

std::vector<Knob> data_knobs() {
  const Words seldom = {{"false"}, {"false", {}, 2}, {"true", {}, 1}};
  return {
      Entry("timestamps", own, never, seldom)
          .is("keys have user-defined timestamps, and a snapshot is a timestamp; not with "
              "transactions"),
      Entry("wide_columns", own, never, seldom)
          .is("a put is a PutEntity of two columns; not with transactions or timestamps"),
      Entry("read_fill_cache", own, never, {{"true"}, {"false"}}),
      Entry("read_verify_checksums", own, never, {{"true"}, {"true", {}, 1}, {"false", {}, 1}}),
      Entry("read_readahead_size", own, never, {{"0"}, {"100"}, {"16384"}}),
      Entry("read_adaptive_readahead", own, never),
      Entry("read_async_io", own, never),
      Entry("read_purges_in_background", own, never).is("background_purge_on_iterator_cleanup"),
  };
}

std::vector<Knob> thread_knobs() {
  return {
      Entry("clients", own, never, {{"1"}, {"2"}, {"3"}, {"4"}})
          .among_threads()
          .is("with more than one, each is a thread, and RocksDB runs its own threads"),
      Entry("limit_rate", own, never)
          .among_threads()
          .is("a rate limiter slows flushes and compactions"),
      Entry("recovers_by_itself", own, never)
          .among_threads()
          .is("a thread of RocksDB's tries to recover from an error that may pass"),
  };
}

std::vector<Knob> log_knobs() {
  // Before 9.1, RocksDB turns recycling off in any other mode.
  constexpr bool kRecyclesAlways = ROCKSDB_MAJOR * 100 + ROCKSDB_MINOR >= 901;
  return {
      Entry("wal", own, never, {{"on"}, {"on", {}, 4}, {"off"}}).is("off sets disableWAL"),
      Entry("wal_recovery_mode", options, never,
            {{"point-in-time", "kPointInTimeRecovery"},
             {"tolerate-tail", "kTolerateCorruptedTailRecords", 1},
             {"skip-any", "kSkipAnyCorruptedRecords", 2}})
          .is("only the first promises a prefix, so under the others every write is synced"),
      Entry("recycle_log_file_num", options, on_reopen, {{"0"}, {"1"}, {"3"}})
          .with(kRecyclesAlways ? "" : "wal_recovery_mode=skip-any"),
      Entry("wal_compression", options, on_reopen, {{"none", "kNoCompression"}, {"zstd", "kZSTD"}}),
      Entry("track_and_verify_wals_in_manifest", options, on_reopen),
      Entry("manual_wal_flush", options, on_reopen),
      Entry("max_total_wal_size", options, on_reopen, {{"0"}, {"100"}, {"1000"}}).scaled(),
      Entry("wal_ttl_seconds", options, on_reopen, {{"0"}, {"3600"}}).as("WAL_ttl_seconds"),
      Entry("wal_dir", own, never, {{"same"}, {"apart"}}),
      Entry("write_path", own, on_reopen,
            {{"plain"}, {"pipelined"}, {"unordered"}, {"two-queues"}}),
      Entry("avoid_flush_during_recovery", options, on_reopen),
      Entry("atomic_flush", options, on_reopen),
      Entry("max_manifest_file_size", options, on_reopen, {{"1073741824"}, {"1"}, {"500"}})
          .scaled(),
      Entry("write_dbid_to_manifest", options, on_reopen),
      Entry("avoid_unnecessary_blocking_io", options, on_reopen),
      Entry("delete_obsolete_files_period_micros", options, on_reopen, {{"21600000000"}, {"0"}}),
      Entry("max_background_jobs", options, on_reopen, {{"2"}, {"8"}}),
      Entry("max_open_files", options, on_reopen, {{"-1"}, {"20"}}),
      Entry("file_checksums", own, on_reopen),
      Entry("row_cache", own, on_reopen),
  };
}

std::vector<Knob> compaction_knobs() {
  constexpr std::string_view kUniversal = "compaction_style=universal";
  constexpr std::string_view kBlobs = "enable_blob_files=true";
  return {
      Entry("compaction_style", options, never,
            {{"level", "kCompactionStyleLevel"},
             {"universal", "kCompactionStyleUniversal", 4},
             {"fifo", "kCompactionStyleFIFO", 2}})
          .often()
          .is("fifo has limits out of reach, and so may drop nothing"),
      Entry("num_levels", options, never, {{"7"}, {"1", {}, 1}, {"2"}, {"3"}, {"4"}}).often(),
      Entry("disable_auto_compactions", options, live),
      Entry("level0_file_num_compaction_trigger", options, live, {{"4"}, {"1"}, {"2"}}).often(),
      Entry("target_file_size_base", options, live, {{"67108864"}, {"1"}, {"100"}, {"2000"}})
          .scaled()
          .often(),
      Entry("max_bytes_for_level_base", options, live, {{"268435456"}, {"1000"}, {"4000"}})
          .scaled()
          .often(),
      Entry("max_bytes_for_level_multiplier", options, live, {{"10"}, {"2"}}),
      Entry("max_compaction_bytes", options, live, {{"1677721600"}, {"1"}, {"3000"}}).scaled(),
      Entry("level_compaction_dynamic_level_bytes", options, never),
      Entry("compaction_pri", options, on_reopen,
            {{"min-overlap", "kMinOverlappingRatio"},
             {"size", "kByCompensatedSize"},
             {"oldest-largest", "kOldestLargestSeqFirst"},
             {"oldest-smallest", "kOldestSmallestSeqFirst"},
             {"round-robin", "kRoundRobin"}}),
      Entry("universal_trivial_move", options, live)
          .as("compaction_options_universal.allow_trivial_move")
          .with(kUniversal),
      Entry("universal_incremental", options, live)
          .as("compaction_options_universal.incremental")
          .with(kUniversal),
      Entry("universal_max_merge_width", options, live, {{"4294967295"}, {"2"}})
          .as("compaction_options_universal.max_merge_width")
          .with(kUniversal),
      Entry("universal_size_amplification", options, live, {{"200"}, {"10"}, {"10000"}})
          .as("compaction_options_universal.max_size_amplification_percent")
          .with(kUniversal),
      Entry("fifo_compaction", options, live)
          .as("compaction_options_fifo.allow_compaction")
          .with("compaction_style=fifo"),
      Entry("ttl", options, on_reopen, {{"0"}, {"7200"}}).scaled(),
      Entry("periodic_compaction_seconds", options, on_reopen, {{"0"}, {"7200"}}).scaled(),
      Entry("preserve_internal_time_seconds", options, on_reopen, {{"0"}, {"7200"}}),
      Entry("preclude_last_level_data_seconds", options, on_reopen, {{"0"}, {"7200"}})
          .with("preserve_internal_time_seconds=7200"),
      Entry("partitioner", own, on_reopen).is("cuts output files where a key's first byte changes"),
      Entry("compact_on_deletion", own, on_reopen).is("marks files with deletes for compaction"),
      Entry("paranoid_file_checks", options, live),
      Entry("enable_blob_files", options, live),
      Entry("min_blob_size", options, live, {{"0"}, {"8"}}).with(kBlobs),
      Entry("blob_file_size", options, live, {{"268435456"}, {"1"}}).scaled().with(kBlobs),
      Entry("blob_file_starting_level", options, live, {{"0"}, {"1"}}).with(kBlobs),
      Entry("blob_compression_type", options, live,
            {{"none", "kNoCompression"}, {"lz4", "kLZ4Compression"}})
          .with(kBlobs),
      Entry("enable_blob_garbage_collection", options, live).with(kBlobs),
      Entry("blob_garbage_collection_age_cutoff", options, live, {{"0.25"}, {"0.5"}, {"1"}})
          .with(kBlobs),
      Entry("blob_garbage_collection_force_threshold", options, live, {{"1"}, {"0.1"}})
          .with(kBlobs),
      Entry("blob_compaction_readahead_size", options, live, {{"0"}, {"4096"}}).with(kBlobs),
      Entry("blob_cache", own, on_reopen).with(kBlobs),
  };
}

std::vector<Knob> format_knobs() {
  return {
      Entry("memtable", own, on_reopen, {{"skip-list"}, {"vector"}}),
      Entry("min_write_buffer_number_to_merge", options, on_reopen, {{"1"}, {"2"}}),
      Entry("max_write_buffer_size_to_maintain", options, on_reopen, {{"0"}, {"1000000000"}}),
      Entry("max_successive_merges", options, on_reopen, {{"0"}, {"1"}, {"2"}}),
      Entry("max_sequential_skip_in_iterations", options, live, {{"8"}, {"1"}}),
      Entry("memtable_protection_bytes_per_key", options, on_reopen, {{"0"}, {"8"}}),
      Entry("prefix_extractor", options, live,
            {{"none", "nullptr"}, {"fixed-1", "fixed:1"}, {"capped-2", "capped:2"}}),
      Entry("memtable_prefix_bloom_size_ratio", options, live, {{"0"}, {"0.00001"}}),
      Entry("memtable_whole_key_filtering", options, live),
      Entry("optimize_filters_for_hits", options, on_reopen),
      Entry("compression", options, live,
            {{"none", "kNoCompression"},
             {"snappy", "kSnappyCompression"},
             {"lz4", "kLZ4Compression"},
             {"zstd", "kZSTD", 1}}),
      Entry("compression_dictionary", options, on_reopen, {{"0"}, {"256"}})
          .as("compression_opts.max_dict_bytes")
          .with("compression=lz4"),
      Entry("block_size", table, on_reopen, {{"4096"}, {"1"}, {"64"}}).often(),
      Entry("block_restart_interval", table, on_reopen, {{"16"}, {"1"}}),
      Entry("filter_policy", table, on_reopen,
            {{"none", "nullptr"}, {"bloom", "bloomfilter:10"}, {"ribbon", "ribbonfilter:10"}}),
      Entry("whole_key_filtering", table, on_reopen, {{"true"}, {"false"}}),
      Entry("index_type", table, on_reopen,
            {{"binary", "kBinarySearch"},
             {"hash", "kHashSearch"},
             {"two-level", "kTwoLevelIndexSearch"},
             {"first-key", "kBinarySearchWithFirstKey"}}),
      Entry("partition_filters", table, on_reopen).with("index_type=two-level"),
      Entry("metadata_block_size", table, on_reopen, {{"4096"}, {"1"}})
          .with("index_type=two-level"),
      Entry("data_block_index_type", table, on_reopen,
            {{"binary", "kDataBlockBinarySearch"}, {"hash", "kDataBlockBinaryAndHash"}}),
      Entry("format_version", table, on_reopen, {{"5"}, {"2"}, {"3"}, {"4"}}),
      Entry("cache_index_and_filter_blocks", table, on_reopen),
      Entry("block_cache", own, on_reopen, {{"roomy"}, {"tiny"}, {"small"}}),
      Entry("backup_sharing", own, never, {{"session"}, {"none"}})
          .is("whether backups share table files"),
  };
}

}  // namespace

std::string_view Knob::text_of(std::string_view word) const {
  const auto choice = std::ranges::find(choices, word, &Choice::word);
  return choice == choices.end() || choice->text.empty() ? word : choice->text;
}

std::string_view Knob::other_than(std::string_view word) const {
  const auto choice = std::ranges::find(choices, word, &Choice::word);
  if (choice == choices.begin() || choice == choices.end()) return word;
  return choice + 1 == choices.end() ? choices[1].word : choice[1].word;
}

std::span<const Knob> knobs() {
  static const std::vector<Knob> all = [] {
    std::vector<Knob> joined;
    for (const auto& part : {usage_knobs(), log_knobs(), compaction_knobs(), format_knobs(),
                             data_knobs(), thread_knobs()}) {
      joined.insert(joined.end(), part.begin(), part.end());
    }
    return joined;
  }();
  return all;
}

const Knob& knob(std::string_view name) { return *std::ranges::find(knobs(), name, &Knob::name); }

const Knob* find_knob(std::string_view name) {
  const auto found = std::ranges::find(knobs(), name, &Knob::name);
  return found == knobs().end() ? nullptr : &*found;
}

std::vector<SettingSpec> setting_specs() {
  std::vector<SettingSpec> specs;
  for (const Knob& each : knobs()) {
    std::vector<std::string> words;
    for (const Knob::Choice& choice : each.choices) {
      if (std::ranges::count(words, choice.word) == 0) words.emplace_back(choice.word);
    }
    specs.push_back(
        {choice_field(std::string(each.name), words), words[0], std::string(each.help)});
  }
  return specs;
}

}  // namespace reclaimsim::rocksdb_subject
