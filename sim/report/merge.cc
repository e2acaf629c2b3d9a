#include "sim/report/merge.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "sim/trace/text.h"

namespace reclaimsim {
namespace {

Values shared_facts(const Report& report) {
  Values facts;
  for (const auto& [name, value] : report.options) facts["--" + name] = value;
  facts["subject"] = report.subject;
  facts["system"] = report.system;
  Identity library = report.build;
  facts["program"] = std::exchange(library.program, "");
  facts["version"] = library.words();
  facts["number of shards"] = std::to_string(report.shard.value_or(Shard()).count);
  for (const KnownCount& known : report.known) {
    facts["the finding " + known.path] =
        known.digest.empty() ? "it" : "content " + known.digest.substr(0, 16);
  }
  return facts;
}

void check_alike(const ShardReport& first, const ShardReport& other) {
  Values expected = shared_facts(first.report);
  Values actual = shared_facts(other.report);
  for (const auto& fact : actual) expected.try_emplace(fact.first);
  for (const auto& [name, value] : expected) {
    if (actual[name] == value) continue;
    throw InputError(fmt::format("the reports differ in {}: {} has {}, and {} has {}",
                                 printable(name), printable(first.path), cited(value),
                                 printable(other.path), cited(actual[name])));
  }
  const auto same_name = [](const auto& one, const auto& two) { return one.first == two.first; };
  const Report& one = first.report;
  const Report& two = other.report;
  if (one.table.rows != two.table.rows || one.table.columns != two.table.columns ||
      !std::equal(one.probes.begin(), one.probes.end(), two.probes.begin(), two.probes.end(),
                  same_name)) {
    throw InputError(fmt::format("{} and {} list different probes, so come from different builds",
                                 printable(first.path), printable(other.path)));
  }
}

void check_whole(std::span<const ShardReport> shards) {
  std::map<std::uint64_t, std::string> paths;
  const std::uint64_t count = shards[0].report.shard.value_or(Shard()).count;
  for (const ShardReport& shard : shards) {
    check_alike(shards[0], shard);
    const std::uint64_t index = shard.report.shard.value_or(Shard()).index;
    if (shard.report.partial) {
      throw InputError(fmt::format("{} is partial: shard {}/{} was interrupted; run it again",
                                   printable(shard.path), index, count));
    }
    if (const auto [seen, added] = paths.emplace(index, shard.path); !added) {
      throw InputError(fmt::format("shard {}/{} is repeated: in {} and in {}", index, count,
                                   printable(seen->second), printable(shard.path)));
    }
  }
  constexpr std::size_t kListedShards = 20;
  std::vector<std::string> missing;
  for (std::uint64_t index = 0; index < count && missing.size() < kListedShards; ++index) {
    if (!paths.contains(index)) missing.push_back(fmt::format("{}/{}", index, count));
  }
  if (missing.empty()) return;
  throw InputError(fmt::format("missing {}: {}{}", counted(count - paths.size(), "shard"),
                               joined(missing, ", "),
                               count - paths.size() > missing.size() ? ", ..." : ""));
}

void add_seeds(std::vector<std::uint64_t>& lowest, std::span<const std::uint64_t> more) {
  lowest.insert(lowest.end(), more.begin(), more.end());
  std::ranges::sort(lowest);
  lowest.resize(std::min(lowest.size(), kListedSeeds));
}

// The lowest seed speaks for its cause, as it does in one run.
void add_finding(std::vector<Finding>& findings, Finding finding) {
  const auto same = std::find_if(findings.begin(), findings.end(), [&](const Finding& other) {
    return other.kind == finding.kind && other.cause == finding.cause;
  });
  if (same == findings.end()) {
    findings.push_back(std::move(finding));
    return;
  }
  if (finding.seed < same->seed) std::swap(finding, *same);
  same->count += finding.count;
  same->compared += finding.compared;
  add_seeds(same->seeds, finding.seeds);
}

void add_known(std::vector<KnownCount>& all, const KnownCount& known) {
  const auto same = std::ranges::find(all, known.path, &KnownCount::path);
  if (same == all.end()) return all.push_back(known);
  same->count += known.count;
  add_seeds(same->seeds, known.seeds);
}

}  // namespace

Report merge_reports(std::span<const ShardReport> shards) {
  check_whole(shards);
  const Report& first = shards[0].report;
  Report merged{.command = "merge",
                .build = first.build,
                .subject = first.subject,
                .system = first.system,
                .options = first.options,
                .table = first.table};
  std::fill(merged.table.cells.begin(), merged.table.cells.end(), 0);
  for (const auto& [path, report] : shards) {
    merged.seeds += report.seeds;
    merged.events += report.events;
    merged.reruns += report.reruns;
    merged.seconds += report.seconds;
    merged.search_seconds += report.search_seconds;
    merged.shrink_seconds += report.shrink_seconds;
    merged.digest = sum(merged.digest, report.digest);
    for (const auto& [word, count] : report.counts) merged.counts[word] += count;
    for (const auto& [probe, hits] : report.probes) merged.probes[probe] += hits;
    for (std::size_t index = 0; index < merged.table.cells.size(); ++index) {
      merged.table.cells[index] += report.table.cells[index];
    }
    for (const Finding& finding : report.findings) add_finding(merged.findings, finding);
    for (const KnownCount& known : report.known) add_known(merged.known, known);
    add_unchecked(merged.unchecked, report.unchecked);
    merged.errors.insert(merged.errors.end(), report.errors.begin(), report.errors.end());
  }
  std::sort(merged.findings.begin(), merged.findings.end(),
            [](const Finding& one, const Finding& two) { return one.seed < two.seed; });
  return merged;
}

}  // namespace reclaimsim
