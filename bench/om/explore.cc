// What cloning gains the exhaustive search: the same scope, for the same few seconds, on the memory
// store and on RocksDB, where every transition replays its prefix. A replay costs more the deeper
// it goes and RocksDB gets less deep, so the ratio errs in its favour.
#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>

#include "bench/om/topics.h"
#include "properties/om/subject.h"
#include "sim/explore/search.h"

namespace reclaimsim::om::impl::bench {
namespace {

constexpr const char* kExploredScope = "filter-purge";
constexpr Seconds kSearchTime{5};

// The work is done by forked workers.
double cpu_seconds_with_children() {
  double seconds = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime}) {
      seconds += static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
    }
  }
  return seconds;
}

void explore_scope(benchmark::State& state, const std::string& store) {
  const Subject om = subject();
  const auto scope = std::find_if(om.scopes.begin(), om.scopes.end(),
                                  [](const Scope& each) { return each.name == kExploredScope; });
  require(scope != om.scopes.end(), "the scope to exist");
  explore::Space space{om, {om.name, scope->settings, {}, scope->prelude}};
  space.start.settings["store"] = store;

  for ([[maybe_unused]] const auto iteration : state) {
    const double start = cpu_seconds_with_children();
    const explore::Exploration found =
        explore::search(space, {.time = kSearchTime}, [](const explore::Exploration&) {});
    const double seconds = cpu_seconds_with_children() - start;
    require(found.ending == explore::Ending::time || found.ending == explore::Ending::complete,
            "the search to find nothing, but: " + found.failure.message + found.error);
    require(found.cloned == (store == "memory"), "only the memory store to clone");
    state.counters["transitions"] = static_cast<double>(found.totals.events);
    state.counters["cpu_s"] = seconds;
    state.counters["depth"] = static_cast<double>(found.depth);
    state.counters["states"] = static_cast<double>(found.visited.links.size());
    state.counters["bytes"] = static_cast<double>(found.visited.bytes());
  }
}

void add_explore() {
  for (const std::string store : {"memory", "rocksdb"}) {
    benchmark::RegisterBenchmark(("explore/" + store).c_str(), explore_scope, store)
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
  }
}

void print_explore(const Figures& figures) {
  Section section(fmt::format("explore --scope {}: one worker, {} s each", kExploredScope,
                              kSearchTime.count()));
  const auto rate = [](const Figure& run) { return run["transitions"] / run["cpu_s"]; };
  const auto describe = [&](std::string_view how, const Figure* run) {
    if (run == nullptr) return;
    section.line(fmt::format("{:28}{:>8.0f} transitions a CPU second, {} states, depth {}", how,
                             rate(*run), (*run)["states"], (*run)["depth"]));
  };
  const Figure* cloning = figures.find("explore/memory");
  const Figure* replaying = figures.find("explore/rocksdb");
  describe("cloning, memory store", cloning);
  describe("prefix replay, RocksDB", replaying);
  if (cloning == nullptr) return;
  section.line(fmt::format("bytes a state: {:.1f}", (*cloning)["bytes"] / (*cloning)["states"]));
  if (replaying != nullptr) {
    section.at_least("cloning / replay", rate(*cloning) / rate(*replaying), 30);
  }
}

}  // namespace

Topic explore_topic() { return {add_explore, print_explore}; }

}  // namespace reclaimsim::om::impl::bench
