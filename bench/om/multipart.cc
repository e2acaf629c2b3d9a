// What one upload writes to RocksDB's write-ahead log in each schema, and how much time and heap a
// part's commit takes. Every request is flushed by itself, as when a client waits for each reply.
#include <fmt/core.h>

#include <array>

#include "bench/om/heap.h"
#include "bench/om/site.h"
#include "bench/om/topics.h"

namespace reclaimsim::om::impl::bench {
namespace {

constexpr std::uint64_t kBlocksPerPart = 55;  // about 1.5 KB of metadata
constexpr std::uint64_t kPartBytes = kBlocksPerPart << 22U;
constexpr std::array<std::uint32_t, 4> kPartCounts = {10, 100, 1000, 10'000};

struct Schema {
  const char* name;
  bool part_rows;
  bool names_in_upload_row;
  std::uint32_t most_parts;  // a schema that rewrites a list would write gigabytes beyond this
};

constexpr Schema kV1{"v1", false, false, 1000};
constexpr Schema kV2{"v2", true, false, 10'000};
constexpr Schema kV2WithNames{"v2+names", true, true, 1000};
constexpr std::array kSchemas = {kV1, kV2, kV2WithNames};

std::string upload_benchmark(const Schema& schema, std::uint32_t parts) {
  return fmt::format("multipart/{}/{}", schema.name, parts);
}

// RocksDB changes to a new log only just before a write, and deletes the old one later. So looking
// after every write misses nothing.
class WalMeter {
 public:
  explicit WalMeter(std::filesystem::path database) : database_(std::move(database)) { growth(); }

  // Since the last call.
  double growth() {
    std::uintmax_t bytes = 0;
    for (const auto& file : std::filesystem::directory_iterator(database_)) {
      if (file.path().extension() != ".log") continue;
      std::error_code deleted;
      const std::uintmax_t size = file.file_size(deleted);
      if (!deleted) bytes += size - std::exchange(sizes_[file.path()], size);
    }
    return static_cast<double>(bytes);
  }

 private:
  std::filesystem::path database_;
  std::map<std::string, std::uintmax_t> sizes_;
};

double stored_upload_bytes(const Server& server) {
  std::size_t bytes = 0;
  for (const Table table : {kMultipartInfoTable, kMultipartPartsTable}) {
    server.node().rows().scan(table, {}, {}, [&](std::string_view, std::string_view value) {
      bytes += value.size();
      return true;
    });
  }
  return static_cast<double>(bytes);
}

void upload_parts(benchmark::State& state, const Schema& schema, std::uint32_t parts) {
  const Scratch scratch;
  Site site(scratch.path(), {.part_names_in_upload_row = schema.names_in_upload_row});
  if (schema.part_rows) site.submit(FinalizeLayout{});
  const Upload upload{kBucket, key_name(0), site.submit(StartUpload{kBucket, key_name(0)}).text};
  site.server.flush();

  WalMeter wal(scratch.path() / kActivePath);
  double commit_bytes = 0;
  double other_bytes = 0;
  std::vector<double> heap_bytes;
  std::vector<double> commit_seconds;
  std::uint32_t number = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const Session session = site.submit(OpenPart{upload, ++number}).session;
    site.server.flush();
    other_bytes += wal.growth();
    site.allocate(session, kBlocksPerPart);
    site.server.flush();
    other_bytes += wal.growth();

    CommitPart commit{session,        upload,     number,
                      kBlocksPerPart, kPartBytes, fmt::format("{:032x}", number)};
    const std::uint64_t heap_before = allocated_bytes();
    const double start = thread_cpu_seconds();
    site.submit(std::move(commit));
    site.server.flush();
    heap_bytes.push_back(static_cast<double>(allocated_bytes() - heap_before));
    commit_seconds.push_back(thread_cpu_seconds() - start);
    commit_bytes += wal.growth();
  }
  require(site.server.list_parts(upload, 0, kNoPageLimit).items.size() == parts,
          "every part to be listed");
  require(median(heap_bytes) > 0, "allocations to be counted");
  // The median leaves out the few commits for which a memtable takes a new megabyte.
  state.counters["commit_heap"] = median(heap_bytes);
  state.counters["part_bytes"] = stored_upload_bytes(site.server) / parts;
  state.counters["commit_wal"] = commit_bytes;
  state.counters["all_wal"] = commit_bytes + other_bytes;
  state.counters["commit_us"] = median(commit_seconds) * 1e6;
}

void add_multipart() {
  for (const Schema& schema : kSchemas) {
    for (const std::uint32_t parts : kPartCounts) {
      if (parts > schema.most_parts) continue;
      benchmark::RegisterBenchmark(upload_benchmark(schema, parts).c_str(), upload_parts, schema,
                                   parts)
          ->Iterations(parts)
          ->Unit(benchmark::kMicrosecond);
    }
  }
}

void print_multipart(const Figures& figures) {
  constexpr std::string_view kRow = "{:10}{:>7}{:>14}{:>16}{:>22}{:>20}{:>22}";
  Section section("Multipart upload\n  " + fmt::format(kRow, "schema", "parts", "bytes a part",
                                                       "WAL of commits", "with open, allocate",
                                                       "median commit, us", "median heap, bytes"));
  const auto find = [&](const Schema& schema, std::uint32_t parts) {
    return figures.find(upload_benchmark(schema, parts));
  };
  for (const Schema& schema : kSchemas) {
    for (const std::uint32_t parts : kPartCounts) {
      const Figure* run = find(schema, parts);
      if (run == nullptr) continue;
      const auto whole = [&](const char* name) { return fmt::format("{:.0f}", (*run)[name]); };
      section.line(fmt::format(kRow, schema.name, parts, whole("part_bytes"), whole("commit_wal"),
                               whole("all_wal"), fmt::format("{:.1f}", (*run)["commit_us"]),
                               whole("commit_heap")));
    }
  }

  const Figure* split = find(kV2, 1000);
  if (split == nullptr) return;
  const auto over_split = [&](const Figure* run, const char* name) {
    return (*run)[name] / (*split)[name];
  };
  if (const Figure* whole = find(kV1, 1000)) {
    section.at_least("v1 / v2 at 1000 parts, WAL of commits", over_split(whole, "commit_wal"), 300);
    section.at_least("v1 / v2 at 1000 parts, heap a commit", over_split(whole, "commit_heap"), 100);
    section.line(fmt::format("v1 / v2 at 1000 parts, WAL with open and allocate: {:.2f}",
                             over_split(whole, "all_wal")));
  }
  if (const Figure* named = find(kV2WithNames, 1000)) {
    section.line(fmt::format("v2+names / v2 at 1000 parts: WAL of commits {:.2f}, time {:.2f}",
                             over_split(named, "commit_wal"), over_split(named, "commit_us")));
  }
  const Figure* few = find(kV2, 100);
  const Figure* many = find(kV2, 10'000);
  if (few != nullptr && many != nullptr) {
    section.at_most("v2's commit time, 10000 parts / 100",
                    (*many)["commit_us"] / (*few)["commit_us"], 1.5);
    section.at_most("v2's heap a commit, 10000 parts / 100",
                    (*many)["commit_heap"] / (*few)["commit_heap"], 1.5);
  }
}

}  // namespace

Topic multipart_topic() { return {add_multipart, print_multipart}; }

}  // namespace reclaimsim::om::impl::bench
