#include "sim/report/report.h"

#include <fmt/core.h>

#include "sim/trace/grammar.h"

namespace reclaimsim {

void Report::add(const Subject& of, const Totals& totals) {
  const auto at = [](const std::vector<std::uint64_t>& hits, std::size_t index) {
    return index < hits.size() ? hits[index] : 0;
  };
  events += totals.events;
  digest = sum(digest, totals.digest);
  add_unchecked(unchecked, totals.unchecked);
  for (std::size_t index = 0; index < event_spec_count(of); ++index) {
    counts[event_spec(of, index).word] += at(totals.words, index);
  }
  for (std::size_t index = 0; index < of.probes.size(); ++index) {
    probes[of.probes[index]] += at(totals.probes, index);
  }
  table.cells.resize(table.rows.size() * table.columns.size());
  for (std::size_t index = 0; index < table.cells.size(); ++index) {
    table.cells[index] += at(totals.cells, index);
  }
}

std::vector<std::string> Report::unreached_probes() const {
  std::vector<std::string> names;
  for (const auto& [name, hits] : probes) {
    if (hits == 0) names.push_back(name);
  }
  return names;
}

std::vector<std::string> Report::empty_cells() const {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < table.cells.size(); ++index) {
    if (table.cells[index] != 0) continue;
    const std::size_t width = table.columns.size();
    names.push_back(table.rows[index / width] + " / " + table.columns[index % width]);
  }
  return names;
}

bool Report::lacks_required_probes() const {
  return probes_required && !(unreached_probes().empty() && empty_cells().empty());
}

bool Report::ok() const {
  return findings.empty() && errors.empty() && unwritten.empty() && !partial &&
         !lacks_required_probes();
}

std::string to_hex(Hash hash) { return fmt::format("{:016x}{:016x}", hash.high, hash.low); }

}  // namespace reclaimsim
