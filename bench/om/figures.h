// What the benchmarks measured, kept by name, so that ratios can be printed once all have run.
#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace reclaimsim::om::impl::bench {

// The times are those of one iteration.
struct Figure {
  double cpu_seconds = 0;
  double wall_seconds = 0;
  benchmark::UserCounters counters = {};

  double operator[](const std::string& counter) const { return counters.at(counter).value; }
};

// Prints as usual, and keeps each benchmark's fastest repetition.
class Figures final : public benchmark::ConsoleReporter {
 public:
  Figures() : ConsoleReporter(OO_None) {}
  void ReportRuns(const std::vector<Run>& runs) override;

  // Null if the benchmark was filtered out.
  [[nodiscard]] const Figure* find(const std::string& name) const;

 private:
  std::map<std::string, Figure> figures_;
};

// Prints its heading only if a line follows.
class Section {
 public:
  explicit Section(std::string heading) : heading_(std::move(heading)) {}

  void line(std::string_view text);
  void at_least(std::string_view what, double measured, double target);
  void at_most(std::string_view what, double measured, double target);

 private:
  std::string heading_;
};

// Throws unless a benchmark did the work that it claims to measure.
void require(bool holds, std::string_view expectation);

double thread_cpu_seconds();
double median(std::vector<double> samples);

}  // namespace reclaimsim::om::impl::bench
