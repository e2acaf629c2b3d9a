#include "properties/rocksdb/target/scripted_options.h"

#include <rocksdb/cache.h>

#include <algorithm>
#include <array>

namespace reclaimsim::rocksdb_subject {
namespace {

// One string literal a line.
Code option_lines(const OptionSet& set, bool of_tables) {
  constexpr std::array kObjects = {"merge_operator", "compaction_filter", "blob_cache",
                                   "table_properties_collectors"};
  // Their defaults differ between releases.
  constexpr std::array kAlways = {"compression", "level_compaction_dynamic_level_bytes",
                                  "write_dbid_to_manifest", "fail_if_options_file_error",
                                  "format_version"};
  const Values usual = OptionSet().list();
  std::string lines;
  for (const auto& [name, value] : set.list()) {
    const OptionName* const option = find_option(name);
    if (option == nullptr || (option->scope == OptionName::Scope::table) != of_tables ||
        std::ranges::count(kObjects, name) > 0 ||
        (value == usual.at(name) && std::ranges::count(kAlways, name) == 0)) {
      continue;
    }
    const bool is_nested = value.find('=') != std::string::npos;
    lines += "\n      " + literal(is_nested ? fmt::format("{}={{{}}};", name, value)
                                            : fmt::format("{}={};", name, value));
  }
  return {lines};
}

void script_family_options(Script& script, std::string_view family, const Config& config,
                           Disk& disk) {
  const rocksdb::Options options = config.options(disk);
  const OptionSet set{options,
                      *options.table_factory->GetOptions<rocksdb::BlockBasedTableOptions>()};
  script.line("options_of[{}] = [] {", family);
  script.line("  Options options = parse_options({},{},\n      {});", option_lines(set, false),
              option_lines(set, true),
              set.table.block_cache ? set.table.block_cache->GetCapacity() : 0);
  if (options.merge_operator) {
    script.line("  options.merge_operator = std::make_shared<Append>({});",
                config.is("merge_operator", "append-partial"));
  }
  if (options.compaction_filter != nullptr) {
    script.line("  static const HarmlessFilter filter({});",
                config.is("compaction_filter", "rewrite"));
    script.line("  options.compaction_filter = &filter;");
  }
  if (options.row_cache)
    script.line("  options.row_cache = NewLRUCache({}, 0);", options.row_cache->GetCapacity());
  if (options.blob_cache)
    script.line("  options.blob_cache = NewLRUCache({}, 0);", options.blob_cache->GetCapacity());
  if (config.is("compact_on_deletion", "true")) {
    script.line(
        "  options.table_properties_collector_factories = "
        "{NewCompactOnDeletionCollectorFactory(4, 1)};");
  }
  script.line("  return options;");
  script.line("};");
}

}  // namespace

void script_options(Script& script, const Config& config, Disk& disk) {
  if (!script) return;
  script_family_options(script, "default", config, disk);
  for (const char* family : {"f", "g"}) {
    if (&config.of(family) != &config)
      script_family_options(script, family, config.of(family), disk);
  }
}

}  // namespace reclaimsim::rocksdb_subject
