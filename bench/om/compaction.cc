// What snapshot compaction saves when the active store is rewritten between every two snapshots, so
// that no two checkpoints share a file of the key table; and what a diff costs by each route.
#include <fmt/core.h>
#include <sys/stat.h>

#include <numeric>

#include "bench/om/site.h"
#include "bench/om/topics.h"
#include "impl/om/state/stores.h"
#include "reclaimsim/choices.h"

namespace reclaimsim::om::impl::bench {
namespace {

constexpr std::uint64_t kChurnedKeys = 100'000;
constexpr std::uint64_t kChangesPerSnapshot = kChurnedKeys / 100;
constexpr std::uint64_t kChurnSnapshots = 100;
constexpr std::uint64_t kDistinctVersions =
    kChurnedKeys + (kChurnSnapshots - 1) * kChangesPerSnapshot;
constexpr double kSecondsOfDiffs = 0.5;  // for each route, and at least one diff

// Counts each inode once, however many links lead to it.
class SstBytes {
 public:
  void add_file(const std::filesystem::path& path) {
    struct stat status{};
    require(stat(path.c_str(), &status) == 0, path.string() + " to exist");
    if (inodes_.insert(status.st_ino).second) total_ += static_cast<double>(status.st_size);
  }

  void add_tree(const std::filesystem::path& directory) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(directory)) {
      if (entry.path().extension() == ".sst") add_file(entry.path());
    }
  }

  [[nodiscard]] double total() const { return total_; }

 private:
  std::set<ino_t> inodes_;
  double total_ = 0;
};

class Churn {
 public:
  Churn() : site_(scratch_.path()), keys_(kChurnedKeys) {
    std::iota(keys_.begin(), keys_.end(), 0);
    for (const std::uint64_t key : keys_) site_.put(key);
    take_snapshot();
  }

  void change_keys_and_snapshot() {
    for (std::uint64_t done = 0; done < kChangesPerSnapshot; ++done) {
      std::swap(keys_[done], keys_[prng_.between(done, kChurnedKeys - 1)]);
      site_.put(keys_[done]);
    }
    take_snapshot();
  }

  void compact_snapshots() {
    for (Step::State state = Step::State::more; state != Step::State::idle;) {
      state = site_.server.step(Service::compaction).state;
      require(state != Step::State::blocked, "nothing to hold compaction up");
    }
  }

  void forget_dag() { site_.server.prune_dag(0); }

  // The DAG's backups are links to the active store's old files, which checkpoints link to as well.
  // They count only for what nothing else holds.
  void count_files(const std::string& when, benchmark::UserCounters& counters) const {
    SstBytes bytes;
    bytes.add_tree(scratch_.path() / kCheckpointDirectory);
    bytes.add_tree(scratch_.path() / kCompactedDirectory);
    counters["snapshots_" + when] = bytes.total();
    bytes.add_tree(scratch_.path() / kActivePath);
    const double without_backups = bytes.total();
    bytes.add_tree(scratch_.path() / kBackupDirectory);
    counters["backups_" + when] = bytes.total() - without_backups;
  }

  double key_table_bytes() {
    SstBytes bytes;
    const Node& node = site_.server.node();
    for (const std::string& name : snapshots_) {
      const Reader reader = site_.server.open_reader(kBucket, name).value();
      store::Database& database =
          node.storage->open(snapshot_path(node, reader.snapshot), store::Access::read);
      for (const store::TableFile& file : database.table_files()->list(kKeyTable)) {
        bytes.add_file(scratch_.path() / file.path);
      }
      site_.server.close_reader(reader);
    }
    return bytes.total();
  }

  // Of the last two snapshots. The first diff opens them, and is not timed.
  double diff_milliseconds(std::string_view route) {
    const auto diff = [&] {
      const auto page = site_.server.diff(kBucket, snapshots_.end()[-2], snapshots_.back());
      require(page.items.size() == kChangesPerSnapshot, "the diff to name every changed key");
    };
    std::set<std::string_view> probes;
    site_.environment.probes = &probes;
    diff();
    site_.environment.probes = nullptr;
    require(probes.contains(route), fmt::format("the probe {}", route));

    std::vector<double> seconds;
    for (double spent = 0; spent < kSecondsOfDiffs; spent += seconds.back()) {
      const double start = thread_cpu_seconds();
      diff();
      seconds.push_back(thread_cpu_seconds() - start);
    }
    return median(seconds) * 1e3;
  }

 private:
  void take_snapshot() {
    site_.compact_active_store();
    site_.snapshot(snapshots_.emplace_back(fmt::format("s{}", snapshots_.size())));
  }

  Scratch scratch_;
  Site site_;
  std::vector<std::uint64_t> keys_;
  std::vector<std::string> snapshots_;
  Prng prng_{1};
};

void compact_churned_snapshots(benchmark::State& state) {
  benchmark::UserCounters& counters = state.counters;
  Churn churn;
  // The first snapshot's key table is one sorted run, with each version once.
  counters["one_copy"] = churn.key_table_bytes() / kChurnedKeys * kDistinctVersions;
  for (std::uint64_t taken = 1; taken < kChurnSnapshots; ++taken) churn.change_keys_and_snapshot();
  churn.count_files("before", counters);
  for ([[maybe_unused]] const auto iteration : state) churn.compact_snapshots();
  churn.count_files("after", counters);
  counters["key_tables"] = churn.key_table_bytes();

  // One more snapshot lets the same pair go by every route.
  churn.change_keys_and_snapshot();
  counters["dag_ms"] = churn.diff_milliseconds(probe::kDiffByDag);
  churn.forget_dag();
  counters["full_ms"] = churn.diff_milliseconds(probe::kDiffInFull);
  churn.compact_snapshots();
  counters["compacted_ms"] = churn.diff_milliseconds(probe::kDiffCompacted);
}

void add_compaction() {
  benchmark::RegisterBenchmark("compaction", compact_churned_snapshots)
      ->Iterations(1)
      ->MeasureProcessCPUTime()
      ->Unit(benchmark::kSecond);
}

void print_compaction(const Figures& figures) {
  const Figure* found = figures.find("compaction");
  if (found == nullptr) return;
  const Figure& run = *found;
  const auto megabytes = [&](const char* name) { return run[name] / 1e6; };
  Section section(fmt::format("Snapshot compaction: {} keys, {} snapshots, {} keys changed between",
                              kChurnedKeys, kChurnSnapshots, kChangesPerSnapshot));
  section.line(fmt::format("snapshots' SST files: {:.1f} MB before, {:.1f} MB after, {:.1f} CPU s",
                           megabytes("snapshots_before"), megabytes("snapshots_after"),
                           run.cpu_seconds));
  section.at_least("before / after", run["snapshots_before"] / run["snapshots_after"], 20);
  section.line(fmt::format("key tables: {:.1f} MB; one copy of the {} distinct versions: {:.1f} MB",
                           megabytes("key_tables"), kDistinctVersions, megabytes("one_copy")));
  section.at_most("key tables / one copy", run["key_tables"] / run["one_copy"], 1.5);
  section.line(
      fmt::format("not counted, held only by the DAG's backups: {:.1f} MB before, {:.1f} MB after",
                  megabytes("backups_before"), megabytes("backups_after")));
  section.line(fmt::format("diff of neighbours, CPU ms: compacted {:.1f}, DAG {:.1f}, full {:.1f}",
                           run["compacted_ms"], run["dag_ms"], run["full_ms"]));
}

}  // namespace

Topic compaction_topic() { return {add_compaction, print_compaction}; }

}  // namespace reclaimsim::om::impl::bench
