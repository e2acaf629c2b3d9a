// What `run`, `replay`, `shrink` and `merge` found. The terminal, JSON and JUnit all show this one
// value. docs/commands.md describes its fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "reclaimsim/run.h"
#include "sim/report/identity.h"
#include "sim/search/campaign.h"

namespace reclaimsim {

struct Finding {
  std::optional<std::uint64_t> seed = {};
  Failure failure = {};
  std::string kind = {};
  std::uint64_t count = 1;                // of the seeds that failed in this way
  std::vector<std::uint64_t> seeds = {};  // the lowest of them
  std::string trace_path = {};            // the shrunk trace
  std::string trace_text = {};
  std::string picture_path = {};
  std::uint64_t events = 0;
  std::string full_trace_path = {};
  std::uint64_t full_events = 0;
  std::string command = {};  // replays the trace
  std::string seed_command = {};
  std::uint64_t seeds_to_find = 0;
  std::uint64_t events_to_find = 0;
  double seconds_to_find = 0;
  double shrink_seconds = 0;
  std::uint64_t shrink_replays = 0;
  bool minimal = false;     // shrinking came to its end
  std::string remark = {};  // on why it did not
  std::uint64_t tries = 0;  // replays in a fresh process, of a system that may not repeat itself
  std::uint64_t came_back = 0;
  bool beside_stray_thread = false;  // so a replay proves nothing either way
  std::string cause = {};            // under --keep-going, what sets it apart within its kind
  std::uint64_t compared = 1;        // of its seeds, those whose shrunk traces were found alike
};

// One finding of `--known`.
struct KnownCount {
  std::string path;
  bool fails = true;                      // its own trace, on this build
  std::string remark = {};                // if that does not fail as it says
  std::uint64_t count = 0;                // of the seeds or traces that it ended
  std::vector<std::uint64_t> seeds = {};  // the lowest of them
  std::string status = {};                // one word for the remark; this and the digest are
  std::string digest = {};                // empty in the reports of earlier releases
};

// One event of a replay.
struct ReplayedStep {
  std::size_t line = 0;
  std::string event;
  Step step;
};

struct HitTable {
  std::vector<std::string> rows;
  std::vector<std::string> columns;
  std::vector<std::uint64_t> cells;  // row after row
};

// One file of a replay.
struct ReplayedTrace {
  std::string path;
  std::uint64_t events = 0;
  Hash digest = {};
  double seconds = 0;
  std::optional<std::size_t> finding = {};  // an index into Report::findings
  std::string known = {};                   // the path of the known finding that ended it
  std::string passes_for = {};  // if that is this file: the one that would, were it left out
};

// What `explore` covered. Its transitions are the report's events.
struct SearchSummary {
  std::string stopped_by;  // empty when no state was left
  std::uint64_t states = 0;
  std::uint64_t depth = 0;
  std::uint64_t settled = 0;
  std::uint64_t confirmed = 0;
  std::uint64_t bytes = 0;
  bool cloned = false;
  bool fingerprinted = false;
  // The bounds on a search with threads, whose states are whole runs.
  struct Schedules {
    std::uint64_t preemptions = 0;
    std::uint64_t timers = 0;
  };
  std::optional<Schedules> schedules = {};

  [[nodiscard]] bool complete() const { return stopped_by.empty(); }
  [[nodiscard]] double bytes_per_state() const {
    return states == 0 ? 0 : static_cast<double>(bytes) / static_cast<double>(states);
  }
};

struct Report {
  std::string command;
  Identity build = this_build();
  std::string subject = {};
  std::string system = {};  // its name and release, unless it is our own
  Values options = {};      // all that decides which runs there are; shards must agree on it
  std::optional<Shard> shard = {};
  bool partial = false;

  std::uint64_t seeds = 0;
  std::uint64_t events = 0;
  std::uint64_t reruns = 0;
  double seconds = 0;
  double search_seconds = 0;
  double shrink_seconds = 0;
  Hash digest = {};
  Counts counts = {};
  Counts probes = {};
  HitTable table = {};
  bool probes_required = false;
  std::optional<SearchSummary> search = {};

  std::vector<ReplayedTrace> traces = {};
  std::optional<std::vector<ReplayedStep>> steps = {};  // when there is one trace
  std::vector<Finding> findings = {};
  std::vector<KnownCount> known = {};
  std::vector<Unchecked> unchecked = {};
  std::vector<std::string> errors = {};     // of the harness itself; each may have several lines
  std::vector<std::string> unwritten = {};  // why an output could not be written

  // Takes in the events, digest, counts and probes, and what was not checked.
  void add(const Subject& of, const Totals& totals);

  [[nodiscard]] std::vector<std::string> unreached_probes() const;
  [[nodiscard]] std::vector<std::string> empty_cells() const;  // each "row / column"
  [[nodiscard]] bool lacks_required_probes() const;
  [[nodiscard]] bool ok() const;
};

std::string to_hex(Hash hash);

}  // namespace reclaimsim
