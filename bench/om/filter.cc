// Filter::decide_version by interval and by the fallback, on the same parsed dead versions in
// random order. The fallback consults only the last two snapshots, so only those have databases;
// the earlier ones are entries in the chain, created at even steps while the keys were written.
#include "impl/om/reclaim/filter.h"

#include <fmt/core.h>

#include "bench/om/site.h"
#include "bench/om/topics.h"
#include "reclaimsim/choices.h"

namespace reclaimsim::om::impl::bench {
namespace {

constexpr std::uint64_t kFilteredKeys = 100'000;

struct DeadVersions {
  DeadVersions() {
    make_dead_versions(scratch.path(), kFilteredKeys);
    node.storage = store::make_rocks_storage(rocks_options(scratch.path()));
    node.environment = &environment;
    recover(node);
    for (const auto& [id, snapshot] : node.chain.snapshots) checkpointed.push_back(snapshot);

    std::vector<std::string> rows;
    Prng prng(1);
    node.rows().scan(kDeletedTable, {}, {}, [&](std::string_view, std::string_view value) {
      rows.emplace_back(value);
      std::swap(rows.back(), rows[prng.below(rows.size())]);
      return true;
    });
    for (const std::string& row : rows) {
      versions.push_back(parse<proto::RepeatedKeyInfo>(row).versions(0));
    }
  }

  Pass begin_pass(std::uint64_t snapshots) {
    node.chain = {};
    const auto append = [&](Snapshot snapshot) {
      snapshot.path_previous = snapshot.global_previous = node.chain.global_tail;
      node.chain.append(std::move(snapshot));
    };
    const std::uint64_t span = raw(checkpointed.front().id);
    for (std::uint64_t made = 1; made + checkpointed.size() <= snapshots; ++made) {
      const std::uint64_t index = made * span / snapshots;
      append({.id = SnapshotId{index}, .bucket = kBucket, .created_at = TxIndex{index}});
    }
    if (snapshots > 1) append(checkpointed.front());
    append(checkpointed.back());

    Pass pass;
    node.locks.release(Service::key_gc);
    capture(node, Service::key_gc, pass);
    list_active_snapshots(node, pass);
    return pass;
  }

  Scratch scratch;
  BareEnvironment environment;
  std::vector<Snapshot> checkpointed;
  Node node;
  std::vector<proto::KeyInfo> versions;
};

void decide_versions(benchmark::State& state, DeadVersions& dead, bool by_interval,
                     std::uint64_t snapshots) {
  dead.node.options.interval_filter = by_interval;
  Pass pass = dead.begin_pass(snapshots);
  const std::vector<TxIndex>& indexes = pass.create_indexes.at(kBucket).value();
  require(indexes.size() == snapshots, "every snapshot to be listed");
  Filter filter(dead.node, pass);
  filter.select_bucket(kBucket, std::nullopt);
  const auto decide_all = [&] {
    std::uint64_t retained = 0;
    for (const proto::KeyInfo& version : dead.versions) {
      retained += static_cast<std::uint64_t>(filter.decide_version(version) == Verdict::retain);
    }
    require(retained == kFilteredKeys, "one version of each key to be retained");
  };

  decide_all();  // opens the databases and fills the block cache
  dead.node.counters = {};
  for ([[maybe_unused]] const auto iteration : state) decide_all();
  const Counters& counters = dead.node.counters;
  const std::uint64_t decisions = state.iterations() * dead.versions.size();
  require((by_interval ? counters.optimized_decisions : counters.fallback_decisions) == decisions,
          "the chosen filter to make every decision");
  state.counters["versions"] = static_cast<double>(dead.versions.size());
  state.counters["lookups_each"] =
      static_cast<double>(counters.snapshot_lookups) / static_cast<double>(decisions);
  state.counters["array_bytes"] = static_cast<double>(indexes.capacity() * sizeof(TxIndex));
}

std::string filter_benchmark(bool by_interval, std::uint64_t snapshots) {
  return fmt::format("filter/{}/{}", by_interval ? "interval" : "fallback", snapshots);
}

void add_filter() {
  const auto shared = std::make_shared<std::optional<DeadVersions>>();
  for (const std::uint64_t snapshots : kSnapshotCounts) {
    for (const bool by_interval : {true, false}) {
      const auto run = [=](benchmark::State& state) {
        decide_versions(state, *shared ? **shared : shared->emplace(), by_interval, snapshots);
      };
      benchmark::RegisterBenchmark(filter_benchmark(by_interval, snapshots).c_str(), run)
          ->Iterations(by_interval ? 50 : 2)
          ->Unit(benchmark::kMillisecond);
    }
  }
}

void print_filter(const Figures& figures) {
  const auto nanoseconds = [](const Figure& run) {
    return run.cpu_seconds * 1e9 / run["versions"];
  };
  for (const std::uint64_t snapshots : kSnapshotCounts) {
    Section section(fmt::format("Deciding a dead version; snapshots: {}", snapshots));
    const Figure* interval = figures.find(filter_benchmark(true, snapshots));
    const Figure* fallback = figures.find(filter_benchmark(false, snapshots));
    if (fallback != nullptr) {
      section.line(fmt::format("fallback: {:.0f} ns, {:.2f} snapshot lookups",
                               nanoseconds(*fallback), (*fallback)["lookups_each"]));
    }
    if (interval == nullptr) continue;
    section.line(fmt::format("interval: {:.1f} ns", nanoseconds(*interval)));
    section.at_most("snapshot lookups", (*interval)["lookups_each"], 0);
    section.at_most("bytes a snapshot", (*interval)["array_bytes"] / static_cast<double>(snapshots),
                    8);
    if (fallback != nullptr) {
      section.at_least("fallback / interval", nanoseconds(*fallback) / nanoseconds(*interval), 50);
    }
  }
}

}  // namespace

Topic filter_topic() { return {add_filter, print_filter}; }

}  // namespace reclaimsim::om::impl::bench
