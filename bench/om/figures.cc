#include "bench/om/figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>
#include <stdexcept>

namespace reclaimsim::om::impl::bench {
namespace {

std::string against_target(std::string_view what, double measured, std::string_view bound,
                           double target, bool met) {
  return fmt::format("{}: {:.2f} (target {} {}: {})", what, measured, bound, target,
                     met ? "met" : "MISSED");
}

}  // namespace

void Figures::ReportRuns(const std::vector<Run>& runs) {
  ConsoleReporter::ReportRuns(runs);
  for (const Run& run : runs) {
    if (run.run_type != Run::RT_Iteration) continue;
    const auto iterations = static_cast<double>(run.iterations);
    const Figure figure{run.cpu_accumulated_time / iterations,
                        run.real_accumulated_time / iterations, run.counters};
    Figure& best = figures_.try_emplace(run.run_name.function_name, figure).first->second;
    if (figure.cpu_seconds < best.cpu_seconds) best = figure;
  }
}

const Figure* Figures::find(const std::string& name) const {
  const auto found = figures_.find(name);
  return found == figures_.end() ? nullptr : &found->second;
}

void Section::line(std::string_view text) {
  if (!heading_.empty()) fmt::print("\n{}\n", heading_);
  heading_.clear();
  fmt::print("  {}\n", text);
}

void Section::at_least(std::string_view what, double measured, double target) {
  line(against_target(what, measured, "at least", target, measured >= target));
}

void Section::at_most(std::string_view what, double measured, double target) {
  line(against_target(what, measured, "at most", target, measured <= target));
}

void require(bool holds, std::string_view expectation) {
  if (!holds) throw std::runtime_error(fmt::format("expected {}", expectation));
}

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e9;
}

double median(std::vector<double> samples) {
  const auto middle = samples.begin() + std::ssize(samples) / 2;
  std::nth_element(samples.begin(), middle, samples.end());
  return *middle;
}

}  // namespace reclaimsim::om::impl::bench
