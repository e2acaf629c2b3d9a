#include <fmt/core.h>

#include "sim/report/text.h"
#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

std::string limit_words(const Report& report) {
  return report.partial ? "an interrupt" : "the " + report.search->stopped_by + " limit";
}

std::string schedules_summary(const Report& report, Style style) {
  const SearchSummary& search = *report.search;
  const std::string work = fmt::format("{}, depth {}, in {:.1f} s", counted(search.states, "run"),
                                       search.depth, report.seconds);
  if (!report.findings.empty() || !report.errors.empty()) {
    return fmt::format("{}: {}\n", style.bad("FAILED"), work);
  }
  const std::string text =
      "A preemption holds a thread up, also as it wakes. They were tried in the subject's code "
      "and\n"
      "at its calls into RocksDB, not inside those calls.\n";
  const std::string bounds =
      fmt::format("at most {} and {}", counted(search.schedules->preemptions, "preemption"),
                  counted(search.schedules->timers, "timer"));
  if (search.complete()) {
    return text + fmt::format("{}: no schedule of the scope {} with {} breaks a property: {}\n",
                              style.good("ok, complete"), report.options.at("scope"), bounds, work);
  }
  return text +
         fmt::format(
             "{}: stopped by {} after {}, with {}. Nothing failed so far; longer traces may.\n",
             style.bad("INCOMPLETE"), limit_words(report), work, bounds);
}

}  // namespace

std::string search_summary(const Report& report, Style style) {
  const SearchSummary& search = *report.search;
  if (search.schedules) return schedules_summary(report, style);
  const std::string work =
      fmt::format("{}, {}, depth {}, in {:.1f} s", counted(search.states, "state"),
                  counted(report.events, "transition"), search.depth, report.seconds);
  if (!report.findings.empty() || !report.errors.empty()) {
    return fmt::format("{}: {}\n", style.bad("FAILED"), work);
  }
  std::string text = fmt::format(
      "Settled {} of the states and confirmed {} by replay. {:.0f} bytes a state; worlds were "
      "{}.\n",
      search.settled, counted(search.confirmed, "path"), search.bytes_per_state(),
      search.cloned ? "cloned" : "replayed");
  if (!search.fingerprinted && search.states > 1) {
    text += "This subject gives no fingerprint, so every trace counts as a state of its own.\n";
  }
  if (search.complete()) {
    return text + fmt::format("{}: no order of events in the scope {} breaks a property{}: {}\n",
                              style.good("ok, complete"), report.options.at("scope"),
                              search.settled < search.states ? " (not all were settled)" : "",
                              work);
  }
  return text +
         fmt::format("{}: stopped by {} after {}. Nothing failed so far; longer traces may.\n",
                     style.bad("INCOMPLETE"), limit_words(report), work);
}

}  // namespace reclaimsim
