#include "properties/om/state/config.h"

#include <algorithm>
#include <array>

namespace reclaimsim::om {

Config::Config(const Setup& setup)
    : auto_flush(setup.text("auto-flush") == "on"),
      compaction(setup.text("compaction") == "on"),
      in_memory(setup.text("store") == "memory"),
      bounds{.requests = setup.text("requests"),
             .keys = setup.number("keys"),
             .writes = setup.number("writes"),
             .snapshots = setup.number("snapshots"),
             .crashes = setup.text("crashes") == "any" ? std::nullopt
                                                       : std::optional(setup.number("crashes")),
             .symmetry = setup.text("symmetry") == "on",
             .shortcuts = setup.text("shortcuts") == "on",
             .partial_order = setup.text("partial-order") == "on",
             .only_snapshot_services = setup.text("services") == "snapshots"} {}

bool is_harness_setting(std::string_view key) {
  constexpr auto kOfTheHarness = std::to_array<std::string_view>(
      {"auto-flush", "requests", "keys", "writes", "snapshots", "crashes", "services", "symmetry",
       "shortcuts", "partial-order"});
  return std::ranges::find(kOfTheHarness, key) != kOfTheHarness.end();
}

std::vector<SettingSpec> setting_specs() {
  constexpr std::uint64_t kMostSstBytes = std::uint64_t{64} << 20U;
  return {
      {choice_field("store", {"rocksdb", "memory"}), "rocksdb",
       "RocksDB on the simulated disk, or its in-memory stand-in"},
      {choice_field("reclaim", {"interval", "fallback"}), "interval",
       "the feature flag: decide by intervals, or always look in the previous snapshot"},
      {choice_field("server", {"new", "old"}), "new",
       "an old server writes no intervals, and drops those that it meets"},
      {choice_field("mpu", {"v2", "v1"}), "v2", "the schema of uploads, until `finalize`"},
      {choice_field("auto-flush", {"off", "on"}), "off", "flush after every event"},
      {number_field("gc-batch", 1, 1'000'000), "1000", "rows that a service takes in one step"},
      {number_field("request-bytes", 0, std::uint64_t{1} << 30U), "0",
       "the most bytes of rows in one request of a service; 0 for no limit"},
      {number_field("snapshot-cache", 1, 1000), "8", "snapshot databases kept open"},
      {number_field("snapshot-limit", 1, 65'535), "10000",
       "snapshots kept at once, in all buckets"},
      {choice_field("compaction", {"on", "off"}), "on", "whether snapshots are compacted"},
      {choice_field("rewrite-first", {"on", "off"}), "on",
       "whether compacting the first snapshot of a chain rewrites its files"},
      {number_field("sst-bytes", 1, kMostSstBytes), std::to_string(kMostSstBytes),
       "the size at which RocksDB's compactions start a new file"},
      {number_field("index-stride", 1, 1024), "1",
       "writes and snapshots get multiples of this as their transaction indexes"},
      {choice_field("adjacent", {"off", "on"}), "off",
       "whatever the stride, a version that starts or ends straight after a snapshot does so at "
       "the next index"},
      {choice_field("requests", {"keys", "uploads"}), "keys", "explore: the kind of writes"},
      {number_field("keys", 1, 8), "2", "explore: key names, or part numbers"},
      {number_field("writes", 0, 100), "3", "explore: puts, deletes, renames and upload requests"},
      {number_field("snapshots", 0, 100), "2", "explore: snapshots made, each of which may go"},
      {choice_field("crashes", {"any", "0", "1", "2"}), "any", "explore: crashes"},
      {choice_field("services", {"all", "snapshots"}), "all",
       "explore: whose steps to try; snapshots means only snapshot-gc and compaction"},
      {choice_field("symmetry", {"on", "off"}), "on",
       "explore: of the names never yet used, try only the first"},
      {choice_field("shortcuts", {"on", "off"}), "on",
       "explore: take no step or read that changes nothing, and settle only what is flushed"},
      {choice_field("partial-order", {"on", "off"}), "on",
       "explore: skip crashes and reads until the pass changes something"},
  };
}

}  // namespace reclaimsim::om
