#include "properties/rocksdb/target/native_settings.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <set>

#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/option_set.h"
#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

const Values& base_listing() {
  static const Values kListing = base_options().list();
  return kListing;
}

// Without the suffixes K, M, G and T, and without needless zeros. Nothing if it is no number.
std::optional<std::string> plain_number(std::string_view text, bool may_have_fraction) {
  const char* const end = text.data() + text.size();
  if (may_have_fraction) {
    double number = 0;
    const auto read = std::from_chars(text.data(), end, number);
    if (read.ec != std::errc() || read.ptr != end) return std::nullopt;
    return fmt::format("{}", number);
  }
  const std::string_view sign = text.substr(0, text.starts_with('-') ? 1 : 0);
  std::uint64_t number = 0;
  const auto read = std::from_chars(text.data() + sign.size(), end, number);
  constexpr std::array<std::string_view, 5> kUnits = {"", "k", "m", "g", "t"};
  const auto* const unit = std::ranges::find(kUnits, in_lower_case({read.ptr, end}));
  if (read.ec != std::errc() || unit == kUnits.end()) return std::nullopt;
  const auto shift = 10 * (unit - kUnits.begin());
  if (number > std::numeric_limits<std::uint64_t>::max() >> shift) return std::nullopt;
  return fmt::format("{}{}", sign, number << shift);
}

// RocksDB's parser takes `12abc` for 12, so numbers are checked here, by the look of the default.
std::string plain_value(const OptionName& option, std::string_view value) {
  const std::string& usual = base_listing().at(option.name);
  const std::string lower = in_lower_case(value);
  if (usual == "true" || usual == "false") {
    if (lower == "true" || lower == "1") return "true";
    if (lower == "false" || lower == "0") return "false";
    throw InputError(fmt::format("{} is true or false, not '{:.60}'", option.name, value));
  }
  if (plain_number(usual, true)) {
    const bool has_fraction = usual.find('.') != std::string::npos;
    if (std::optional<std::string> number = plain_number(value, has_fraction)) return *number;
    throw InputError(fmt::format("{} is a {}number, not '{:.60}'", option.name,
                                 has_fraction ? "" : "whole ", value));
  }
  if (lower == in_lower_case(usual) || (usual == "nullptr" && value.empty())) return usual;
  for (const auto& [written, typed] :
       {std::pair<std::string_view, std::string_view>{"rocksdb.FixedPrefix.", "fixed:"},
        {"rocksdb.CappedPrefix.", "capped:"},
        {"bloomfilter:10:false", "bloomfilter:10"},
        {"rocksdb.BuiltinBloomFilter", "bloomfilter:10"}}) {
    if (value.starts_with(written)) return fmt::format("{}{}", typed, value.substr(written.size()));
  }
  return std::string(value);
}

void check_with_rocksdb(const OptionName& option, const std::string& value) {
  // Every seed reads its settings again.
  thread_local std::set<std::pair<std::string, std::string>> accepted;
  if (accepted.contains({option.name, value})) return;
  OptionSet trial = base_options();
  rocksdb::Status status = trial.set(option, value);
  if (status.ok() && option.name == "format_version") {
    const std::unique_ptr<rocksdb::TableFactory> factory(NewBlockBasedTableFactory(trial.table));
    status = factory->ValidateOptions(trial.general, trial.general);
  }
  if (!status.ok()) {
    throw InputError(
        fmt::format("RocksDB refuses {}={:.60}: {:.200}", option.name, value, status.ToString()));
  }
  accepted.emplace(option.name, value);
}

const Knob* knob_called(std::string_view name) {
  const std::string lower = in_lower_case(name);
  const auto found = std::ranges::find_if(knobs(), [&](const Knob& each) {
    return each.name == lower || in_lower_case(each.option) == lower;
  });
  return found == knobs().end() ? nullptr : &*found;
}

Values one_setting(std::string_view name, std::string_view value) {
  return {{std::string(name), std::string(value)}};
}

bool mentions(std::string_view text, std::string_view part) {
  return in_lower_case(text).find(part) != std::string::npos;
}

// The options that the subject's own knobs stand for.
std::optional<Values> as_own_knob(std::string_view name, const std::string& value) {
  if (value == "true") {
    if (name == "enable_pipelined_write") return one_setting("write_path", "pipelined");
    if (name == "unordered_write") return one_setting("write_path", "unordered");
    if (name == "two_write_queues") return one_setting("write_path", "two-queues");
  }
  if (value == "nullptr") {
    if (name == "merge_operator" || name == "compaction_filter") return one_setting(name, "none");
    if (name == "file_checksum_gen_factory") return one_setting("file_checksums", "false");
    if (name == "sst_partitioner_factory") return one_setting("partitioner", "false");
  }
  if (name == "file_checksum_gen_factory" && mentions(value, "crc32c")) {
    return one_setting("file_checksums", "true");
  }
  if (name == "memtable_factory" && !mentions(value, "hash")) {
    if (mentions(value, "vector")) return one_setting("memtable", "vector");
    if (mentions(value, "skip")) return one_setting("memtable", "skip-list");
  }
  if (name == "wal_dir") return one_setting(name, value.empty() ? "same" : "apart");
  return std::nullopt;
}

// A cache is given by its size.
std::optional<Values> as_cache(const Knob& cache, std::string_view value) {
  if (!cache.name.ends_with("_cache")) return std::nullopt;
  const std::optional<std::string> size = value == "nullptr" ? "0" : plain_number(value, false);
  if (!size || size->starts_with('-')) return std::nullopt;
  if (cache.name != "block_cache") return one_setting(cache.name, size == "0" ? "false" : "true");
  constexpr std::uint64_t kOneBlock = 4096;
  return one_setting(cache.name, to_number(*size) < kOneBlock ? "tiny" : "roomy");
}

std::optional<Values> read_option(std::string_view key, std::string_view value) {
  const Knob* const turned = knob_called(key);
  if (turned != nullptr) {
    for (const Knob::Choice& choice : turned->choices) {
      const std::string lower = in_lower_case(value);
      if (lower == choice.word || lower == in_lower_case(turned->text_of(choice.word))) {
        return one_setting(turned->name, choice.word);
      }
    }
    if (turned->name == "write_path" && value == kUnorderedWithTwoQueues) {
      return one_setting(turned->name, value);
    }
    if (std::optional<Values> cache = as_cache(*turned, value)) return cache;
  }
  const OptionName* const option = find_option(turned != nullptr ? turned->option_name() : key);
  if (option == nullptr) return std::nullopt;
  const std::string plain = plain_value(*option, value);
  if (std::optional<Values> own = as_own_knob(option->name, plain)) return own;
  if (turned != nullptr && turned->place != Knob::Place::own) {
    for (const Knob::Choice& choice : turned->choices) {
      if (plain == plain_value(*option, turned->text_of(choice.word))) {
        return one_setting(turned->name, choice.word);
      }
    }
  }
  const std::string_view name = turned != nullptr ? turned->name : option->name;
  // These name classes of the user's, which RocksDB cannot make.
  const bool is_users = name == "comparator" || name == "compaction_filter_factory";
  if (!is_users && plain != base_listing().at(option->name)) check_with_rocksdb(*option, plain);
  return one_setting(name, plain);
}

std::optional<Values> read_for_all_families(std::string_view key, std::string_view value) {
  Values settings;
  for (const auto& [name, text] : fields_of(key, value)) {
    try {
      std::optional<Values> meant = read_option(name, text);
      if (!meant) return std::nullopt;
      settings.merge(*meant);
    } catch (const InputError& error) {
      const Knob* const turned = knob_called(name);
      if (turned == nullptr || plain_number(turned->choices[0].word, true) ||
          turned->choices[0].word == "false" || turned->choices[0].word == "true") {
        throw;
      }
      std::vector<std::string_view> words;
      for (const Knob::Choice& choice : turned->choices) words.push_back(choice.word);
      throw InputError(fmt::format("{}; short names are {}", error.what(), fmt::join(words, ", ")));
    }
  }
  return settings;
}

}  // namespace

std::optional<Values> read_native_setting(std::string_view key, std::string_view value) {
  const std::string prefix = in_lower_case(key.substr(0, 2));
  if (prefix != "f." && prefix != "g.") return read_for_all_families(key, value);
  const std::optional<Values> meant = read_for_all_families(key.substr(2), value);
  if (!meant) return std::nullopt;
  Values settings;
  for (const auto& [name, word] : *meant) {
    if (!is_per_family(name)) throw InputError(name + " is the same for all column families");
    settings[prefix + name] = word;
  }
  return settings;
}

bool is_per_family(std::string_view setting) {
  const Knob* const turned = find_knob(setting);
  if (turned != nullptr && turned->place == Knob::Place::own) {
    return setting == "compaction_filter" || setting == "memtable" || setting == "partitioner" ||
           setting == "compact_on_deletion";
  }
  const OptionName* const option = find_option(turned != nullptr ? turned->option_name() : setting);
  return option != nullptr && option->scope != OptionName::Scope::database;
}

std::string default_of(std::string_view setting) {
  if (const Knob* const turned = find_knob(setting)) return std::string(turned->choices[0].word);
  return plain_value(*find_option(setting), base_listing().find(setting)->second);
}

std::string_view why_not_honoured(std::string_view setting, std::string_view value) {
  constexpr std::string_view kNoPromise = "the model does not know what it promises";
  constexpr std::string_view kBuffered = "the simulated disk has only ordinary writes and reads";
  constexpr std::string_view kHarness = "the harness chooses where and when a database is made";
  static const std::map<std::string_view, std::string_view> kReasons = {
      {"comparator", "keys are in bytewise order"},
      {"table_factory", "tables are block-based"},
      {"memtable_factory", "memtables are skip lists or vectors"},
      {"compaction_filter_factory", "the model does not know what it drops"},
      {"wal_filter", "the model does not know what it drops"},
      {"inplace_update_support", kNoPromise},
      {"allow_ingest_behind", kNoPromise},
      {"cf_allow_ingest_behind", kNoPromise},
      {"best_efforts_recovery", kNoPromise},
      {"paranoid_checks", kNoPromise},
      {"persist_stats_to_disk", "it would start a thread"},
      {"max_bgerror_resume_count", "the harness calls Resume() in place of automatic recovery"},
      {"avoid_flush_during_shutdown", "a close flushes if there is no WAL"},
      {"use_direct_reads", kBuffered},
      {"use_direct_io_for_flush_and_compaction", kBuffered},
      {"allow_mmap_writes", kBuffered},
      {"error_if_exists", kHarness},
      {"db_log_dir", kHarness}};
  if (setting == "wal_recovery_mode" && value == "kAbsoluteConsistency") {
    return "a torn write keeps such a database from opening, as it should";
  }
  constexpr std::uint64_t kMoreThanARunWrites = 64 << 20;
  if (setting == "compaction_options_fifo.max_table_files_size" &&
      (value.starts_with('-') || to_number(value) < kMoreThanARunWrites)) {
    return "FIFO would drop live data, as it should";
  }
  const auto reason = kReasons.find(setting);
  return reason == kReasons.end() || value == default_of(setting) ? "" : reason->second;
}

bool setting_rules_out(std::string_view setting, const Values& settings) {
  const auto is_on = [&](std::string_view name) {
    const auto found = settings.find(name);
    return found != settings.end() && found->second != default_of(name);
  };
  const Knob* const turned = find_knob(setting);
  if (turned == nullptr || turned->scales) return false;
  // Small blocks and few levels bring about early what enough data does anyway. Automatic recovery
  // does what Resume() does. The last two say only how the harness reads.
  constexpr std::array<std::string_view, 5> kNever = {"block_size", "num_levels", "after_error",
                                                      "audit", "multi_get"};
  if (std::ranges::count(kNever, setting) > 0) return false;
  // Each of these has a second way to the same effect.
  if (setting == "wal_ttl_seconds") return !is_on("WAL_size_limit_MB");
  if (setting == "transactions") return is_on(setting) || !is_on("allow_2pc");
  if (setting == "partitioner") return !is_on("sst_partitioner_factory");
  if (setting == "compaction_filter") return !is_on("compaction_filter_factory");
  if (setting == "write_path") return settings.find(setting)->second != kUnorderedWithTwoQueues;
  return true;
}

}  // namespace reclaimsim::rocksdb_subject
