// What each tombstone scheme costs. One workload: write every object, overwrite each once, delete
// half, in shuffled orders and with no cleaning; then recover. It runs on the simulated disk, so
// the counts are exact, and the time is the processor's share of a recovery.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <array>
#include <cstdlib>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "impl/log/cluster.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::log {
namespace {

constexpr std::size_t kObjects = 20'000;
constexpr std::size_t kValueBytes = 100;
constexpr std::size_t kWritesBetweenMarkerPasses = 1000;

struct Variant {
  const char* name;
  Scheme scheme;
  bool defer_overwrite_marks = true;
  SegmentVersions segment_versions = SegmentVersions::in_log;
};

constexpr auto kVariants = std::to_array<Variant>({
    {"plain", Scheme::plain},
    {"conjoined", Scheme::conjoined},
    {"four-field", Scheme::four_field},
    {"bit-vector", Scheme::bit_vector},
    {"bit-vector-immediate", Scheme::bit_vector, false},
    {"bit-vector-outside", Scheme::bit_vector, true, SegmentVersions::outside_log},
    {"tombstone-log", Scheme::tombstone_log},
});

void require(const Status& status) {
  if (status.ok()) return;
  fmt::print(stderr, "{}\n", status.ToString());
  std::exit(1);
}

std::unique_ptr<Cluster> open_cluster(const Variant& variant, Disk& disk) {
  const Options options{.scheme = variant.scheme,
                        .segment_bytes = std::size_t{256} << 10U,
                        .backups = 5,
                        .replicas = 3,
                        .partitions = 4,
                        .defer_overwrite_marks = variant.defer_overwrite_marks,
                        .segment_versions = variant.segment_versions};
  std::unique_ptr<Cluster> cluster;
  require(Cluster::open(options, "/log", {disk.env()}, &cluster));
  return cluster;
}

struct Cost {
  double log_bytes = 0;
  double messages = 0;
  double awaited_messages = 0;  // those that are sent before the reply
};

// The mean cost of writing to `count` keys, the marker's work for them included.
template <typename Write>
Cost cost_of(Cluster& cluster, std::size_t count, Prng& prng, const Write& write) {
  std::vector<std::size_t> order(kObjects);
  std::iota(order.begin(), order.end(), 0);
  const Statistics before = cluster.master().statistics;
  std::uint64_t awaited = 0;
  for (std::size_t done = 0; done < count; ++done) {
    std::swap(order[done], order[prng.between(done, kObjects - 1)]);
    const std::uint64_t sent = cluster.master().statistics.backup_messages;
    require(write(Key{1, fmt::format("{:030}", order[done])}));
    awaited += cluster.master().statistics.backup_messages - sent;
    for (bool worked = (done + 1) % kWritesBetweenMarkerPasses == 0; worked;) {
      require(cluster.step(Service::marker, &worked));
    }
  }
  const Statistics& after = cluster.master().statistics;
  const auto mean = [&](std::uint64_t total) {
    return static_cast<double>(total) / static_cast<double>(count);
  };
  return {mean(after.log_bytes - before.log_bytes),
          mean(after.backup_messages - before.backup_messages), mean(awaited)};
}

// What the backups would need to hold a whole bit vector in memory for each replica on their disks.
struct BitMemory {
  std::size_t replicas = 0;
  std::size_t replica_bytes = 0;
  std::size_t vector_bytes = 0;
  std::size_t changed_vector_bytes = 0;  // with a bit set: to be saved when the power fails
};

BitMemory bit_memory_of(const Master& master) {
  const std::size_t bits = number(bit_at(master.options.segment_bytes));
  const std::size_t vector_bytes = (bits + 7) / 8;
  BitMemory memory;
  for (std::uint32_t id = 0; id < master.options.backups; ++id) {
    const Backup backup(*master.environment.env, master.directory, BackupId{id});
    std::set<SegmentId> segments;
    require(backup.list(&segments));
    for (const SegmentId segment : segments) {
      ParsedReplica parsed;
      require(backup.load(segment, &parsed));
      if (!parsed.replica || parsed.replica->of_tombstone_log) continue;
      ++memory.replicas;
      memory.replica_bytes += parsed.replica->bytes.size();
      memory.vector_bytes += vector_bytes;
      if (!parsed.replica->dead.empty()) memory.changed_vector_bytes += vector_bytes;
    }
  }
  return memory;
}

struct Workload {
  explicit Workload(const Variant& variant) {
    const std::unique_ptr<Cluster> cluster = open_cluster(variant, disk);
    const std::string value(kValueBytes, 'v');
    const auto put = [&](const Key& key) { return cluster->put(key, value); };
    Prng prng(1);
    cost_of(*cluster, kObjects, prng, put);
    overwrite = cost_of(*cluster, kObjects, prng, put);
    erase =
        cost_of(*cluster, kObjects / 2, prng, [&](const Key& key) { return cluster->erase(key); });
    if (uses_bits(variant.scheme)) bit_memory = bit_memory_of(cluster->master());
  }

  Disk disk;
  Cost overwrite;
  Cost erase;
  BitMemory bit_memory;
};

void time_recovery(benchmark::State& state, const Variant& variant, const Workload& workload) {
  for ([[maybe_unused]] auto iteration : state) {
    Disk disk(workload.disk);
    if (open_cluster(variant, disk)->master().index.size() != kObjects / 2) {
      require(Status::Corruption("recovery found the wrong number of objects"));
    }
  }
}

// Keeps the best time of each benchmark's repetitions.
class BestTimes final : public benchmark::ConsoleReporter {
 public:
  BestTimes() : ConsoleReporter(OO_None) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double time = run.GetAdjustedCPUTime();
      double& best = milliseconds.try_emplace(run.run_name.function_name, time).first->second;
      best = std::min(best, time);
    }
  }

  std::map<std::string, double> milliseconds;
};

void print_table(const std::map<std::string, Workload>& workloads,
                 const std::map<std::string, double>& milliseconds) {
  fmt::print("\n{} objects, keys of 30 bytes, values of {}, 3 replicas\n", kObjects, kValueBytes);
  fmt::print("{:22}{:>22}{:>22}{:>16}{:>22}\n", "", "log bytes per", "backup messages per",
             "before delete's", "recovery");
  fmt::print("{:22}{:>13}{:>9}{:>13}{:>9}{:>16}{:>11}{:>11}\n", "scheme", "overwrite", "delete",
             "overwrite", "delete", "reply", "CPU ms", "of plain");
  for (const Variant& variant : kVariants) {
    const Workload& workload = workloads.at(variant.name);
    fmt::print("{:22}{:13.1f}{:9.1f}{:13.2f}{:9.2f}{:16.2f}", variant.name,
               workload.overwrite.log_bytes, workload.erase.log_bytes, workload.overwrite.messages,
               workload.erase.messages, workload.erase.awaited_messages);
    const auto own = milliseconds.find(std::string("recover/") + variant.name);
    const auto plain = milliseconds.find("recover/plain");
    if (own != milliseconds.end() && plain != milliseconds.end()) {
      fmt::print("{:11.1f}{:11.2f}", own->second, own->second / plain->second);
    }
    fmt::print("\n");
  }
}

void print_bit_memory(const std::map<std::string, Workload>& workloads) {
  fmt::print("\nBit vectors, if the backups held them in memory\n");
  fmt::print("{:22}{:>10}{:>10}{:>16}{:>20}\n", "scheme", "replicas", "bytes", "of the entries",
             "bytes with a mark");
  for (const Variant& variant : kVariants) {
    const BitMemory& memory = workloads.at(variant.name).bit_memory;
    if (memory.replicas == 0) continue;
    fmt::print("{:22}{:10}{:10}{:15.2f}%{:20}\n", variant.name, memory.replicas,
               memory.vector_bytes,
               100.0 * static_cast<double>(memory.vector_bytes) /
                   static_cast<double>(memory.replica_bytes),
               memory.changed_vector_bytes);
  }
}

void run_benchmarks() {
  std::map<std::string, Workload> workloads;
  for (const Variant& variant : kVariants) {
    const Workload& workload = workloads.try_emplace(variant.name, variant).first->second;
    benchmark::RegisterBenchmark(
        (std::string("recover/") + variant.name).c_str(),
        [&](benchmark::State& state) { time_recovery(state, variant, workload); })
        ->Unit(benchmark::kMillisecond);
  }
  BestTimes times;
  benchmark::RunSpecifiedBenchmarks(&times);
  print_table(workloads, times.milliseconds);
  print_bit_memory(workloads);
}

}  // namespace
}  // namespace reclaimsim::log

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  reclaimsim::log::run_benchmarks();
  benchmark::Shutdown();
}
