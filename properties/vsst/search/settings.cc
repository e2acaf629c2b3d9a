#include "properties/vsst/search/settings.h"

#include <algorithm>
#include <array>

#include "properties/vsst/search/scopes.h"

namespace reclaimsim::vsst {
namespace {

constexpr std::uint64_t kLarge = 1'000'000'000;

struct NumberSetting {
  const char* name;
  std::uint64_t least;
  std::uint64_t most;
  std::array<std::uint64_t, 5> drawn;  // the first is the default
  const char* help;
};

// The smallest table is a file of about 1,000 bytes, and an entry takes about 16.
// clang-format off
constexpr NumberSetting kNumberSettings[] = {
  {"levels", 2, kMostLevels, {3, 2, 3, 4, 7}, "levels in the tree, level 0 included"},
  {"memtable-bytes", 0, kLarge, {65536, 65536, 400, 40, 0}, "a write first flushes this much"},
  {"table-bytes", 1, kLarge, {65536, 65536, 500, 50, 1}, "a compaction cuts its output here"},
  {"block-bytes", 1, kLarge, {1, 1, 40, 300, 4096}, "the grain of reads and size estimates"},
  {"open-readers", 0, kLarge, {256, 256, 256, 256, 3}, "backing files kept open"},
  {"manifest-edits", 0, kLarge, {1000, 1000, 1000, 4, 0}, "edits between manifest rewrites"},
  {"level0-tables", 1, kLarge, {2, 1, 2, 4, 1000}, "level 0 is compacted at this many tables"},
  {"level1-bytes", 1, kLarge, {4000, 1, 1500, 4000, 100000}, "level 1 is compacted at this size"},
  {"level-growth", 1, 1000, {4, 1, 2, 4, 10}, "each deeper level may be this many times larger"},
  {"min-live-percent", 0, 100, {50, 0, 30, 75, 100}, "a file with less in use is rewritten"},
  {"max-splits", 0, 1000, {8, 8, 2, 1, 0}, "a table cut this often is not split; 0 for never"},
  {"split-min-bytes", 0, kLarge, {0, 0, 0, 0, 1200}, "a smaller ingested file splits nothing"},
  {"split-min-percent", 0, 1000, {50, 50, 0, 0, 100}, "nor one below this share of the table"},
  {"queued-memtables", 2, 1000, {2, 2, 4, 20, 20}, "writes stall at this many memtables"},
  {"compactions", 0, 16, {1, 0, 1, 1, 3}, "automatic compactions at a time"},
  {"filter-bits", 0, 100, {0, 0, 0, 1, 10}, "bits of Bloom filter for each key"},
  {"cache-bytes", 1, kLarge, {1 << 20, 1 << 20, 1 << 20, 1, 1}, "the block cache"},
  {"blob-bytes", 0, kLarge, {0, 0, 0, 1, 100}, "a value this large goes to a blob file; 0 for none"},
  {"blob-garbage-percent", 0, 100, {100, 100, 20, 20, 5}, "blob files are rewritten above this"},
};

struct ChoiceSetting {
  const char* name;
  std::array<std::string_view, 4> drawn;  // the first is the default
  const char* help;
};

constexpr ChoiceSetting kChoiceSettings[] = {
  {"remnants", {"tight", "tight", "tight", "loose"}, "whether a cut table's bounds shrink to its keys"},
  {"queued-ingests", {"on", "on", "on", "off"}, "an ingestion may queue behind a memtable"},
  {"table-stats", {"on", "off", "excise", "excise"}, "range deletes drop tables, or excise them too"},
  {"format", {"newest", "newest", "row-blocks", "oldest"}, "the format of the store's files"},
  {"snapshots", {"file-only", "file-only", "file-only", "plain"}, "plain ones do not outlast an excise"},
};

constexpr std::string_view kAdapterSettings[] = {
  "queued-memtables", "compactions", "filter-bits", "cache-bytes", "blob-bytes",
  "blob-garbage-percent",  "queued-ingests", "table-stats", "format", "snapshots"};
// clang-format on

Values draw_settings(Choices& choices) {
  Values settings;
  for (const NumberSetting& setting : kNumberSettings) {
    settings[setting.name] = std::to_string(choices.pick(setting.drawn));
  }
  for (const ChoiceSetting& setting : kChoiceSettings) {
    settings[setting.name] = choices.pick(setting.drawn);
  }
  // An audit opens every file, so only runs without one see readers opened late.
  settings["audit"] = choices.one_in(10) ? "full" : choices.one_of({"scans", "off"});
  // With few readers, every audit would open every file again.
  if (to_number(settings["open-readers"]) < 10) settings["audit"] = "off";
  return settings;
}

// Those that steer the checks and `explore` hold for every target.
bool is_harness_setting(std::string_view name) {
  return name == "audit" || name == "settle-steps" || name.starts_with("menu");
}

}  // namespace

std::vector<SettingSpec> setting_specs() {
  std::vector<SettingSpec> specs;
  for (const auto& [name, least, most, drawn, help] : kNumberSettings) {
    specs.push_back({number_field(name, least, most), std::to_string(drawn[0]), help});
  }
  for (const auto& [name, drawn, help] : kChoiceSettings) {
    std::vector<std::string> choices(drawn.begin(), drawn.end());
    choices.erase(std::unique(choices.begin(), choices.end()), choices.end());
    specs.push_back({choice_field(name, std::move(choices)), std::string(drawn[0]), help});
  }
  specs.push_back({choice_field("audit", {"full", "scans", "off"}), "full",
                   "what is read back after each change to the tree"});
  specs.push_back({number_field("settle-steps", 0, kLarge), "100000",
                   "the steps within which background work must end"});
  specs.push_back({choice_field("menu", menu_names()), menu_names().front(),
                   "the requests that `explore` tries, each at most once"});
  specs.push_back({number_field("menu-picks", 0, 64), "4", "how many of them one path may use"});
  return specs;
}

void obey_only(Subject& subject, const std::string& target,
               const std::function<bool(std::string_view name)>& obeys) {
  Values fixed;
  for (const SettingSpec& spec : subject.settings) {
    const std::string& name = spec.field.name;
    if (!is_harness_setting(name) && !obeys(name)) fixed[name] = spec.default_value;
  }
  subject.draw_settings = [fixed](std::string_view /*focus*/, Choices& choices) {
    Values settings = draw_settings(choices);
    for (const auto& setting : fixed) settings.erase(setting.first);
    return settings;
  };
  subject.cannot_set = [fixed, target](std::string_view name, std::string_view value) {
    const auto found = fixed.find(name);
    if (found == fixed.end() || found->second == value) return std::string();
    return target + " has no setting " + found->first;
  };
}

bool is_adapter_setting(std::string_view name) {
  return std::ranges::find(kAdapterSettings, name) != std::end(kAdapterSettings);
}

}  // namespace reclaimsim::vsst
