// The real server, on RocksDB in a temporary directory, with the least that must surround it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "impl/om/server/server.h"

namespace reclaimsim::om::impl::bench {

constexpr const char* kBucket = "bucket";

// A new directory under TMPDIR, removed with this.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

// Consensus and the block service cost nothing here. The log keeps no entries, so a server must be
// flushed before it is closed.
struct BareEnvironment final : Environment {
  std::shared_ptr<const LogEntry> append(LogEntry entry) override;
  [[nodiscard]] std::vector<std::shared_ptr<const LogEntry>> entries_after(
      TxIndex /*index*/) const override {
    return {};
  }
  std::vector<bool> free_blocks(const std::vector<BlockGroup>& groups) override;
  [[nodiscard]] Milliseconds now() const override;
  void probe(std::string_view name) override {
    if (probes != nullptr) probes->insert(name);
  }

  TxIndex last = {};
  std::uint64_t freed_blocks = 0;
  std::set<std::string_view>* probes = nullptr;
};

class Site {
 public:
  // Opens the server in `root`, making it and its flat bucket if need be.
  explicit Site(const std::filesystem::path& root, const Options& options = {});

  // Throws if the request is refused. Flushes now and then, in batches.
  Reply submit(Request request);
  void allocate(const Session& session, std::uint64_t blocks);
  // Writes or overwrites a key of one block.
  void put(std::uint64_t key);
  void compact_active_store();
  void snapshot(const std::string& name);

  BareEnvironment environment;
  Server server;
};

std::string key_name(std::uint64_t key);

// Leaves two versions of each key in the active store's deleted table: one that both of its two
// snapshots hold, and one that neither does. Every store is fully compacted.
void make_dead_versions(const std::filesystem::path& root, std::uint64_t keys);

}  // namespace reclaimsim::om::impl::bench
