#include "properties/rocksdb/target/option_set.h"

#include <fmt/format.h>
#include <rocksdb/convenience.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "reclaimsim/trace.h"

namespace reclaimsim::rocksdb_subject {
namespace {

using OptionMap = std::unordered_map<std::string, std::string>;

Values listed_in(const OptionSet& set, OptionName::Scope scope) {
  using enum OptionName::Scope;
  const rocksdb::ConfigOptions writing;
  std::string text;
  rocksdb::Status status;
  if (scope == database) status = GetStringFromDBOptions(writing, set.general, &text);
  if (scope == family) status = GetStringFromColumnFamilyOptions(writing, set.general, &text);
  if (scope == table) {
    const std::unique_ptr<rocksdb::TableFactory> factory(NewBlockBasedTableFactory(set.table));
    status = factory->GetOptionString(writing, &text);
  }
  OptionMap map;
  if (status.ok()) status = rocksdb::StringToMap(text, &map);
  if (!status.ok()) throw HarnessError("RocksDB does not list its options: " + status.ToString());
  map.erase("id");
  // RocksDB leaves these out while they are empty.
  if (scope == database) map.insert({{"wal_dir", ""}, {"db_log_dir", ""}});
  if (scope == family) map.try_emplace("compression_per_level");
  Values values;
  for (const auto& [name, value] : map) values.merge(fields_of(name, value));
  return values;
}

constexpr std::array kOptionScopes = {OptionName::Scope::database, OptionName::Scope::family,
                                      OptionName::Scope::table};

// Later releases let a manifest outgrow max_manifest_file_size, in step with the database.
void keep_manifest_limit(auto& options) {
  if constexpr (requires { options.max_manifest_space_amp_pct; }) {
    options.max_manifest_space_amp_pct = 0;
  }
}

}  // namespace

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

const OptionName* find_option(std::string_view name) {
  static const auto kByLowerCase = [] {
    std::map<std::string, OptionName> all;
    for (const OptionName::Scope scope : kOptionScopes) {
      for (const auto& option : listed_in({}, scope)) {
        all.try_emplace(in_lower_case(option.first), OptionName{option.first, scope});
      }
    }
    return all;
  }();
  const auto found = kByLowerCase.find(in_lower_case(name));
  return found == kByLowerCase.end() ? nullptr : &found->second;
}

Values fields_of(std::string_view name, std::string_view value) {
  constexpr std::array kStructs = {"compression_opts", "bottommost_compression_opts",
                                   "compaction_options_universal", "compaction_options_fifo",
                                   "metadata_cache_options"};
  if (std::ranges::count(kStructs, in_lower_case(name)) == 0) {
    return {{std::string(name), std::string(value)}};
  }
  OptionMap map;
  if (!rocksdb::StringToMap(std::string(value), &map).ok()) {
    throw InputError(fmt::format("{} is written {{FIELD=VALUE;...}}, not '{:.60}'", name, value));
  }
  Values fields;
  for (const auto& [field, text] : map) fields[fmt::format("{}.{}", name, field)] = text;
  return fields;
}

rocksdb::Status OptionSet::set(const OptionName& option, std::string_view value) {
  rocksdb::ConfigOptions parsing;
  parsing.ignore_unsupported_options = false;
  const OptionMap map = {{option.name, std::string(value)}};
  if (option.scope == OptionName::Scope::database) {
    return GetDBOptionsFromMap(parsing, rocksdb::DBOptions(general), map, &general);
  }
  if (option.scope == OptionName::Scope::family) {
    return GetColumnFamilyOptionsFromMap(parsing, rocksdb::ColumnFamilyOptions(general), map,
                                         &general);
  }
  // The parser goes through a table factory, which turns this off until the index has two levels.
  const bool partitions =
      option.name == "partition_filters" ? value == "true" : table.partition_filters;
  rocksdb::Status status = GetBlockBasedTableOptionsFromMap(
      parsing, rocksdb::BlockBasedTableOptions(table), map, &table);
  table.partition_filters = partitions;
  return status;
}

Values OptionSet::list() const {
  Values all;
  for (const OptionName::Scope scope : kOptionScopes) all.merge(listed_in(*this, scope));
  return all;
}

// The knobs' defaults where releases differ, and limits that keep writes from ever stalling.
const OptionSet& base_options() {
  static const OptionSet kBase = [] {
    constexpr int kOutOfReach = 100'000;
    OptionSet base;
    rocksdb::Options& options = base.general;
    options.compression = rocksdb::kNoCompression;
    options.level_compaction_dynamic_level_bytes = false;
    options.write_dbid_to_manifest = false;
    options.ttl = 0;
    options.periodic_compaction_seconds = 0;
    options.max_write_buffer_number = kOutOfReach;
    options.level0_slowdown_writes_trigger = kOutOfReach;
    options.level0_stop_writes_trigger = kOutOfReach;
    options.max_bgerror_resume_count = 0;  // or a thread would call Resume()
    keep_manifest_limit(options);
    base.table.format_version = 5;
    return base;
  }();
  return kBase;
}

}  // namespace reclaimsim::rocksdb_subject
