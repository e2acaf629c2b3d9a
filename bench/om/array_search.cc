// The interval filter's branch-free search against the standard library's, on random queries: too
// many of them for the branch predictor to learn.
#include <fmt/core.h>

#include <algorithm>

#include "bench/om/topics.h"
#include "impl/om/reclaim/interval.h"
#include "reclaimsim/choices.h"

namespace reclaimsim::om::impl::bench {
namespace {

constexpr std::size_t kQueries = 1'000'000;
constexpr std::uint64_t kHighestIndex = 1'000'000'000;

std::size_t library_search(std::span<const TxIndex> sorted, TxIndex wanted) {
  return std::lower_bound(sorted.begin(), sorted.end(), wanted) - sorted.begin();
}

std::vector<TxIndex> random_indexes(std::size_t count, Prng& prng) {
  std::vector<TxIndex> indexes(count);
  for (TxIndex& index : indexes) index = TxIndex{prng.below(kHighestIndex)};
  return indexes;
}

template <auto kSearch>
void search_array(benchmark::State& state, std::uint64_t snapshots) {
  Prng prng(1);
  std::vector<TxIndex> sorted = random_indexes(snapshots, prng);
  std::sort(sorted.begin(), sorted.end());
  const std::vector<TxIndex> queries = random_indexes(kQueries, prng);
  for ([[maybe_unused]] const auto iteration : state) {
    for (const TxIndex query : queries) benchmark::DoNotOptimize(kSearch(sorted, query));
  }
}

std::string search_benchmark(std::string_view search, std::uint64_t snapshots) {
  return fmt::format("search/{}/{}", search, snapshots);
}

void add_array_search() {
  for (const std::uint64_t snapshots : kSnapshotCounts) {
    for (const auto& [name, run] : {std::pair("branch-free", &search_array<first_not_below>),
                                    std::pair("lower_bound", &search_array<library_search>)}) {
      benchmark::RegisterBenchmark(search_benchmark(name, snapshots).c_str(), run, snapshots)
          ->Iterations(5)
          ->Unit(benchmark::kMillisecond);
    }
  }
}

void print_array_search(const Figures& figures) {
  Section section(fmt::format("Searching the create indexes, ns a query\n  {:>9}{:>13}{:>13}{:>8}",
                              "snapshots", "branch-free", "lower_bound", "ratio"));
  for (const std::uint64_t snapshots : kSnapshotCounts) {
    const Figure* ours = figures.find(search_benchmark("branch-free", snapshots));
    const Figure* library = figures.find(search_benchmark("lower_bound", snapshots));
    if (ours == nullptr || library == nullptr) continue;
    section.line(fmt::format(
        "{:>9}{:>13.1f}{:>13.1f}{:>8.2f}", snapshots, ours->cpu_seconds * 1e9 / kQueries,
        library->cpu_seconds * 1e9 / kQueries, library->cpu_seconds / ours->cpu_seconds));
  }
}

}  // namespace

Topic array_search_topic() { return {add_array_search, print_array_search}; }

}  // namespace reclaimsim::om::impl::bench
