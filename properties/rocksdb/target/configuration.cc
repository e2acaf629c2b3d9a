#include "properties/rocksdb/target/configuration.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <rocksdb/version.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <set>
#include <utility>

#include "properties/rocksdb/target/knobs.h"
#include "properties/rocksdb/target/native_settings.h"
#include "properties/rocksdb/target/option_set.h"
#include "properties/rocksdb/target/options_file.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using Basis = Configuration::Basis;

bool is_later_release(const std::string& release) {
  const std::size_t dot = release.find('.');
  if (dot == std::string::npos) return false;
  return std::pair(std::strtol(release.c_str(), nullptr, 10),
                   std::strtol(release.c_str() + dot + 1, nullptr, 10)) >
         std::pair<long, long>(ROCKSDB_MAJOR, ROCKSDB_MINOR);
}

// What a file means by leaving an option out.
const Values& rocksdb_defaults() {
  static const Values kDefaults = OptionSet().list();
  return kDefaults;
}

std::string setting_in(const Values& settings, std::string_view name) {
  const auto found = settings.find(name);
  return found != settings.end() ? found->second : default_of(name);
}

class ConfigurationReader {
 public:
  ConfigurationReader(OptionsFile file, std::string_view file_name, const Values& on_top)
      : file_(std::move(file)), file_name_(file_name), on_top_(on_top) {}

  Configuration read() {
    const Values database = read_database();
    for (const OptionsFile::FamilySection& family : file_.families) {
      Values settings = read_section(family.entries, false);
      settings.insert(database.begin(), database.end());
      for (const auto& [key, value] : on_top_) settings[key] = value;
      shorten_prefix(settings);
      note_what_gives_way(settings);
      if (seen_.insert(settings).second) kinds_.push_back(std::move(settings));
    }
    add_what_is_no_option();
    share_merge_operator();
    choose_scaled();
    for (const auto& setting : on_top_) result_.bases.erase(setting.first);
    for (std::size_t first = 0; first < kinds_.size(); ++first) add_variant(first);
    result_.never_drawn = {"unset-option", "set-option other=", "reopen without="};
    if (setting_in(kinds_[0], "merge_operator") == "none")
      result_.never_drawn.emplace_back("merge");
    add_remark("not honoured", not_honoured_, "; ");
    add_remark("scaled down, since a short run would not reach them", scaled_, ", ");
    add_remark(fmt::format("left out, since RocksDB {} has no such options",
                           rocksdb::GetRocksVersionAsString()),
               unknown_, ", ");
    return std::move(result_);
  }

 private:
  using Items = std::set<std::string>;

  Values read_database() {
    Values settings = read_section(file_.database, true);
    const auto is_on = [&](const std::string& name) {
      if (on_top_.contains(name)) return false;  // it would be write_path if it were true
      return file_.database.contains(name) &&
             read_native_setting(name, file_.database.at(name).value)->contains("write_path");
    };
    settings["write_path"] = is_on("enable_pipelined_write") ? "pipelined"
                             : !is_on("unordered_write")
                                 ? (is_on("two_write_queues") ? "two-queues" : "plain")
                             : is_on("two_write_queues") ? kUnorderedWithTwoQueues
                                                         : "unordered";
    settings.erase("create_if_missing");
    settings.erase("create_missing_column_families");
    return settings;
  }

  // Every knob of that section, and each other option that is not as a trace has it anyway.
  Values read_section(const OptionsFile::Entries& entries, bool is_database) {
    const auto belongs = [&](const OptionName& option) {
      return (option.scope == OptionName::Scope::database) == is_database;
    };
    Values settings;
    for (const auto& [name, value] : rocksdb_defaults()) {
      if (belongs(*find_option(name)) && !entries.contains(in_lower_case(name))) {
        add_option(name, value, settings);
      }
    }
    for (const auto& [lower, entry] : entries) {
      const OptionName* const option = find_option(lower);
      try {
        if (option == nullptr) {
          unknown_.insert(fmt::format("{:.60}", entry.name));
        } else if (belongs(*option)) {
          add_entry(option->name, entry.value, settings);
        } else {
          throw InputError(fmt::format("{} belongs in [{}]", option->name,
                                       is_database ? "CFOptions" : "DBOptions"));
        }
      } catch (const InputError& error) {
        throw InputError(fmt::format("{}:{}: {}", file_name_, entry.line, error.what()));
      }
    }
    if (settings.erase("compaction_filter_factory") > 0) settings["compaction_filter"] = "keep";
    return settings;
  }

  void add_entry(const std::string& name, const std::string& value, Values& settings) {
    const bool is_filter = name == "compaction_filter" || name == "compaction_filter_factory";
    if ((is_filter || name == "merge_operator") && !value.empty() &&
        in_lower_case(value) != "nullptr") {
      settings[name] = is_filter ? "keep" : "append";
      if (is_filter) result_.bases["compaction_filter"] = Basis::guessed;
      return leave_out(
          name, value,
          is_filter ? "a filter that keeps all stands in" : "one that appends stands in");
    }
    try {
      add_option(name, value, settings);
    } catch (const InputError&) {
      const std::string& usual = rocksdb_defaults().at(name);
      const bool is_class =
          usual == "nullptr" || name.ends_with("_factory") || name == "table_properties_collectors";
      const bool may_be_new =
          is_later_release(file_.release) && (value.starts_with('k') || value.starts_with('{') ||
                                              (name == "format_version" && value.size() == 1));
      if (!is_class && !may_be_new) throw;
      leave_out(name, value, "the linked RocksDB does not have it");
      Values instead;
      add_option(name, usual, instead);
      for (const auto& setting : instead) result_.bases[setting.first] = Basis::guessed;
      settings.merge(instead);
    }
  }

  void add_option(const std::string& name, const std::string& value, Values& settings) {
    Values meant = *read_native_setting(name, value);
    for (auto& [key, word] : meant) {
      if (const std::string_view reason = why_not_honoured(key, word); !reason.empty()) {
        leave_out(name, value, reason);
        word = default_of(key);
        // A hashed memtable uses the prefix extractor, as one with a Bloom filter does.
        if (key == "memtable_factory")
          result_.bases["memtable_prefix_bloom_size_ratio"] = Basis::guessed;
      }
      if (find_knob(key) != nullptr || word != default_of(key)) settings[key] = word;
    }
  }

  void leave_out(std::string_view name, std::string_view value, std::string_view reason) {
    if (!on_top_.contains(name))
      not_honoured_.insert(fmt::format("{}={:.60} ({})", name, value, reason));
  }

  // The generator's keys have one byte or two.
  void shorten_prefix(Values& settings) {
    std::string& extractor = settings.at("prefix_extractor");
    if (on_top_.contains("prefix_extractor") || !extractor.starts_with("fixed:")) return;
    scaled_.insert(fmt::format("prefix_extractor={} (to fixed:1)", extractor));
    extractor = "fixed-1";
  }

  void note_what_gives_way(const Values& settings) {
    const auto note = [&](std::string_view name, std::string_view reason) {
      if (setting_in(settings, name) != "0") leave_out(name, setting_in(settings, name), reason);
    };
    if (setting_in(settings, "compaction_style") == "fifo") {
      note("ttl", "FIFO would drop live data, as it should");
      note("periodic_compaction_seconds", "FIFO would drop live data, as it should");
    }
    if (setting_in(settings, "enable_blob_files") == "true") {
      note("preclude_last_level_data_seconds", "it is not run beside blob files");
    }
  }

  bool any_has(std::string_view name) const {
    return std::ranges::any_of(
        kinds_, [&](const Values& each) { return setting_in(each, name) != default_of(name); });
  }

  void presume(const std::string& name, const std::string& value, Basis basis) {
    for (Values& settings : kinds_) settings.try_emplace(name, value);
    result_.bases[name] = basis;
  }

  void add_what_is_no_option() {
    constexpr std::size_t kFamiliesOfARun = 3;
    presume("families", std::to_string(std::min(file_.families.size(), kFamiliesOfARun)),
            Basis::implied);
    // A TransactionDB turns on allow_2pc, and an optimistic one keeps flushed memtables.
    const bool locks = any_has("allow_2pc");
    const bool may_be_optimistic = any_has("max_write_buffer_size_to_maintain") ||
                                   (find_option("max_write_buffer_number_to_maintain") != nullptr &&
                                    any_has("max_write_buffer_number_to_maintain"));
    presume("transactions", locks ? "write-committed" : "none",
            locks || may_be_optimistic ? Basis::guessed : Basis::implied);
    for (const char* name : {"row_cache", "blob_cache", "compact_on_deletion", "wide_columns"}) {
      presume(name, "false", Basis::guessed);
    }
    const auto is_comparator = [](const std::string& item) {
      return item.starts_with("comparator=");
    };
    presume("timestamps", "false",
            std::ranges::any_of(not_honoured_, is_comparator) ? Basis::guessed : Basis::stated);
    presume("memtable", "skip-list", Basis::stated);
    presume("partitioner", "false", Basis::stated);
    presume("file_checksums", "false", Basis::stated);
  }

  // The model merges in all families or in none.
  void share_merge_operator() {
    const auto has_one = [](const Values& each) { return each.at("merge_operator") != "none"; };
    if (std::ranges::all_of(kinds_, has_one) || std::ranges::none_of(kinds_, has_one)) return;
    for (Values& settings : kinds_) settings["merge_operator"] = "append";
    result_.bases["merge_operator"] = Basis::guessed;
    leave_out("merge_operator", "nullptr", "all families get one if any has");
  }

  void choose_scaled() {
    // Of bytes and of seconds alike. RocksDB's mark for "you choose" is no size.
    constexpr std::uint64_t kReach = 100'000;
    constexpr std::uint64_t kUnset = std::numeric_limits<std::uint64_t>::max() - 1;
    for (const Knob& each : knobs()) {
      const auto is_large = [&](const Values& settings) {
        const std::string value = setting_in(settings, each.name);
        return !value.starts_with('-') && to_number(value) > kReach && to_number(value) != kUnset;
      };
      if (!each.scales || on_top_.contains(each.name) || !std::ranges::all_of(kinds_, is_large) ||
          (each.name == "blob_file_size" && !any_has("enable_blob_files"))) {
        continue;
      }
      result_.bases[std::string(each.name)] = Basis::scaled;
      scaled_.insert(fmt::format("{} (in some seeds)", each.name));
    }
  }

  void add_variant(std::size_t first) {
    Values variant = kinds_[first];
    std::size_t next = first;
    for (const std::string prefix : {"f.", "g."}) {
      const Values& other = kinds_[++next % kinds_.size()];
      for (const Values* settings : {&other, &std::as_const(kinds_[first])}) {
        for (const auto& setting : *settings) {
          const std::string& name = setting.first;
          if (!is_per_family(name) || setting_in(other, name) == setting_in(kinds_[first], name))
            continue;
          variant.try_emplace(prefix + name, setting_in(other, name));
        }
      }
    }
    result_.variants.push_back(std::move(variant));
  }

  void add_remark(std::string_view heading, const Items& items, std::string_view separator) {
    if (items.empty()) return;
    result_.remarks.push_back(fmt::format("{}: {}", heading, fmt::join(items, separator)));
  }

  OptionsFile file_;
  std::string_view file_name_;
  const Values& on_top_;
  std::vector<Values> kinds_;  // of column families, each with the database's settings
  std::set<Values> seen_;
  Items not_honoured_;
  Items scaled_;
  Items unknown_;
  Configuration result_;
};

}  // namespace

Configuration read_configuration(std::string_view text, std::string_view file_name,
                                 const Values& on_top) {
  return ConfigurationReader(parse_options_file(text, file_name), file_name, on_top).read();
}

}  // namespace reclaimsim::rocksdb_subject
