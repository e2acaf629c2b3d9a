#include "properties/vsst/search/settings.h"

#include "properties/vsst/search/scopes.h"
#include "reclaimsim/kit/settings.h"

namespace reclaimsim::vsst {
namespace {

constexpr std::uint64_t kLarge = 1'000'000'000;

// The smallest table is a file of about 1,000 bytes, and an entry takes about 16.
const kit::Setting kTreeSettings[] = {
    {number_field("levels", 2, kMostLevels), "3 2 3 4 7", "levels in the tree, level 0 included"},
    {number_field("memtable-bytes", 0, kLarge), "65536 65536 400 40 0",
     "a write first flushes this much"},
    {number_field("table-bytes", 1, kLarge), "65536 65536 500 50 1",
     "a compaction cuts its output here"},
    {number_field("block-bytes", 1, kLarge), "1 1 40 300 4096",
     "the grain of reads and size estimates"},
    {number_field("open-readers", 0, kLarge), "256 256 256 256 3", "backing files kept open"},
    {number_field("manifest-edits", 0, kLarge), "1000 1000 1000 4 0",
     "edits between manifest rewrites"},
    {number_field("level0-tables", 1, kLarge), "2 1 2 4 1000",
     "level 0 is compacted at this many tables"},
    {number_field("level1-bytes", 1, kLarge), "4000 1 1500 4000 100000",
     "level 1 is compacted at this size"},
    {number_field("level-growth", 1, 1000), "4 1 2 4 10",
     "each deeper level may be this many times larger"},
    {number_field("min-live-percent", 0, 100), "50 0 30 75 100",
     "a file with less in use is rewritten"},
    {number_field("max-splits", 0, 1000), "8 8 2 1 0",
     "a table cut this often is not split; 0 for never"},
    {number_field("split-min-bytes", 0, kLarge), "0 0 0 0 1200",
     "a smaller ingested file splits nothing"},
    {number_field("split-min-percent", 0, 1000), "50 50 0 0 100",
     "nor one below this share of the table"},
    {choice_field("remnants", {"tight", "loose"}), "tight tight tight loose",
     "whether a cut table's bounds shrink to its keys"},
};

const kit::Setting kAdapterSettings[] = {
    {number_field("queued-memtables", 2, 1000), "2 2 4 20 20",
     "writes stall at this many memtables"},
    {number_field("compactions", 0, 16), "1 0 1 1 3", "automatic compactions at a time"},
    {number_field("filter-bits", 0, 100), "0 0 0 1 10", "bits of Bloom filter for each key"},
    {number_field("cache-bytes", 1, kLarge), "1048576 1048576 1048576 1 1", "the block cache"},
    {number_field("blob-bytes", 0, kLarge), "0 0 0 1 100",
     "a value this large goes to a blob file; 0 for none"},
    {number_field("blob-garbage-percent", 0, 100), "100 100 20 20 5",
     "blob files are rewritten above this"},
    {choice_field("queued-ingests", {"on", "off"}), "on on on off",
     "an ingestion may queue behind a memtable"},
    {choice_field("table-stats", {"on", "off", "excise"}), "on off excise excise",
     "range deletes drop tables, or excise them too"},
    {choice_field("format", {"newest", "row-blocks", "oldest"}), "newest newest row-blocks oldest",
     "the format of the store's files"},
    {choice_field("snapshots", {"file-only", "plain"}), "file-only file-only file-only plain",
     "plain ones do not outlast an excise"},
};

}  // namespace

Values draw_settings(std::string_view /*focus*/, Choices& choices) {
  Values settings = kit::draw_values(kTreeSettings, choices);
  settings.merge(kit::draw_values(kAdapterSettings, choices));
  // An audit opens every file, so only runs without one see readers opened late.
  settings["audit"] = choices.one_in(10) ? "full" : choices.one_of({"scans", "off"});
  // With few readers, every audit would open every file again.
  if (to_number(settings["open-readers"]) < 10) settings["audit"] = "off";
  return settings;
}

bool is_harness_setting(std::string_view name) {
  return name == "audit" || name == "settle-steps" || name.starts_with("menu");
}

std::vector<SettingSpec> setting_specs() {
  std::vector<SettingSpec> specs = kit::specs_of(kTreeSettings);
  std::ranges::copy(kit::specs_of(kAdapterSettings), std::back_inserter(specs));
  specs.push_back({choice_field("audit", {"full", "scans", "off"}), "full",
                   "what is read back after each change to the tree"});
  specs.push_back({number_field("settle-steps", 0, kLarge), "100000",
                   "the steps within which background work must end"});
  specs.push_back({choice_field("menu", menu_names()), menu_names().front(),
                   "the requests that `explore` tries, each at most once"});
  specs.push_back({number_field("menu-picks", 0, 64), "4", "how many of them one path may use"});
  return specs;
}

bool is_adapter_setting(std::string_view name) {
  return std::ranges::any_of(kAdapterSettings,
                             [&](const auto& each) { return each.field.name == name; });
}

}  // namespace reclaimsim::vsst
