// A missed target is printed as missed. Only a benchmark that could not do its work fails the run.
#include <fmt/core.h>

#include <array>
#include <exception>

#include "bench/om/topics.h"

int main(int argc, char** argv) {
  using namespace reclaimsim::om::impl::bench;
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;

  // The search forks, so it comes before anything that starts RocksDB's threads.
  const std::array topics = {explore_topic(), multipart_topic(),    compaction_topic(),
                             filter_topic(),  array_search_topic(), gc_pass_topic()};
  int status = 0;
  try {
    for (const Topic& topic : topics) topic.add_benchmarks();
    Figures figures;
    benchmark::RunSpecifiedBenchmarks(&figures);
    for (const Topic& topic : topics) topic.print(figures);
  } catch (const std::exception& error) {
    fmt::print(stderr, "om_bench: {}\n", error.what());
    status = 1;
  }
  // Removes the directories that benchmarks share.
  benchmark::ClearRegisteredBenchmarks();
  return status;
}
