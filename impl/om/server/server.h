// The metadata server. It follows the design of Apache Ozone's manager, and is not its code.
//
// It has no threads: whoever owns it decides when it flushes and when each background service takes
// a step. Any call may throw store::StoreError. The server is then unusable, and a new one on the
// same directory and log recovers everything that was acknowledged.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "impl/om/base/listings.h"
#include "impl/om/server/services.h"
#include "impl/om/server/write_path.h"

namespace reclaimsim::om::impl {

// RocksDB options for a server's directory, on the real file system unless an Env is set.
store::RocksOptions rocks_options(std::string root);

// A snapshot held open. It stays readable after the snapshot is deleted, but its blocks do not.
struct Reader {
  std::string bucket;
  SnapshotId snapshot = {};
};

class Server {
 public:
  Server(const Options& options, std::unique_ptr<store::Storage> storage, Environment& environment);
  // An independent server in the same state; null if the storage cannot be copied.
  [[nodiscard]] std::unique_ptr<Server> clone(Environment& environment) const;

  Reply submit(Request request);
  std::size_t flush(std::size_t most = kAllTransactions);
  // Makes every flushed transaction durable, and returns the last. The log up to it may then go.
  TxIndex sync();

  // With an empty snapshot name these read the active store.
  Page<Object> get(const std::string& bucket, const std::string& snapshot, std::string_view path);
  Page<Object> list(const std::string& bucket, const std::string& snapshot, const ListQuery& query);
  Page<Difference> diff(const std::string& bucket, const std::string& from, const std::string& to);
  [[nodiscard]] Page<ListedPart> list_parts(const Upload& upload, std::uint32_t after,
                                            std::size_t most) const;
  [[nodiscard]] Page<Upload> list_uploads(const std::string& bucket, const ListQuery& query,
                                          const std::string& after_id = {}) const;

  std::optional<Reader> open_reader(const std::string& bucket, const std::string& snapshot);
  Page<Object> list(const Reader& reader, const ListQuery& query);
  void close_reader(const Reader& reader);

  Step step(Service service);
  [[nodiscard]] bool is_midway(Service service) const { return services_.is_midway(service); }

  // RocksDB's own work in the active store; these do nothing on a storage without SST files.
  void flush_memtables();
  // Compacts one bucket's range of each table, or with an empty name everything.
  void compact(const std::string& bucket);
  std::size_t prune_dag(std::size_t keep);

  // The feature flag and the server's age may change while it runs.
  Options& options() { return node_.options; }
  [[nodiscard]] const Node& node() const { return node_; }
  [[nodiscard]] const Services& services() const { return services_; }

 private:
  Server(Node node, Services services) : node_(std::move(node)), services_(std::move(services)) {}

  // Waits, by doing the work waited for, until the snapshot is on disk and not being swapped.
  std::optional<SnapshotId> readable_snapshot(const std::string& bucket, const std::string& name);
  template <typename Read>
  Page<Object> read(const std::string& bucket, const std::string& snapshot, const Read& reading);

  Node node_;
  Services services_;
};

}  // namespace reclaimsim::om::impl
