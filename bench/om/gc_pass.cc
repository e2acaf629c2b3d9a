// One whole pass of key-gc, by each filter, on copies of one store: scanning and parsing the
// deleted table, deciding, and purging the half that no snapshot holds.
#include <fmt/core.h>

#include "bench/om/site.h"
#include "bench/om/topics.h"

namespace reclaimsim::om::impl::bench {
namespace {

constexpr std::uint64_t kPassVersions = 1'000'000;
constexpr std::uint64_t kPassKeys = kPassVersions / 2;

void run_pass(benchmark::State& state, const Scratch& original, bool by_interval) {
  const Scratch copy;
  std::filesystem::copy(original.path(), copy.path(), std::filesystem::copy_options::recursive);
  Site site(copy.path(), {.interval_filter = by_interval});
  for ([[maybe_unused]] const auto iteration : state) {
    do {
      site.server.step(Service::key_gc);
      site.server.flush();
    } while (site.server.is_midway(Service::key_gc));
  }
  const Counters& counters = site.server.node().counters;
  require(
      (by_interval ? counters.optimized_decisions : counters.fallback_decisions) == kPassVersions,
      "the chosen filter to decide every version");
  require(site.environment.freed_blocks == kPassKeys, "one version of each key to be freed");
  state.counters["lookups"] = static_cast<double>(counters.snapshot_lookups);
}

void add_gc_pass() {
  const auto original = std::make_shared<std::optional<Scratch>>();
  for (const bool by_interval : {true, false}) {
    const auto run = [=](benchmark::State& state) {
      if (!*original) make_dead_versions(original->emplace().path(), kPassKeys);
      run_pass(state, **original, by_interval);
    };
    benchmark::RegisterBenchmark(by_interval ? "gc-pass/interval" : "gc-pass/fallback", run)
        ->Iterations(1)
        ->MeasureProcessCPUTime()
        ->Unit(benchmark::kSecond);
  }
}

void print_gc_pass(const Figures& figures) {
  Section section(fmt::format("A whole key-gc pass over {} deleted versions", kPassVersions));
  const auto describe = [&](const std::string& filter) {
    const Figure* run = figures.find("gc-pass/" + filter);
    if (run != nullptr) {
      section.line(fmt::format("{}: {:.2f} CPU s, {:.2f} s elapsed, {:.0f} snapshot lookups",
                               filter, run->cpu_seconds, run->wall_seconds, (*run)["lookups"]));
    }
    return run;
  };
  const Figure* interval = describe("interval");
  const Figure* fallback = describe("fallback");
  if (interval == nullptr || fallback == nullptr) return;
  section.at_least("fallback / interval, CPU time", fallback->cpu_seconds / interval->cpu_seconds,
                   6);
}

}  // namespace

Topic gc_pass_topic() { return {add_gc_pass, print_gc_pass}; }

}  // namespace reclaimsim::om::impl::bench
