// A key-value store after RAMCloud's design: a master that keeps a segmented log in memory, backups
// that keep its replicas in files, and a coordinator. They share one process and one directory.
//
// A write that returns OK is synced on every replica. TryAgain with halted() false means that too
// few backups are up and nothing has changed. Once halted() is true, the last write may or may not
// have happened and every call fails: open the cluster again.
//
// Nothing runs by itself: the owner calls step(). Not for use from two threads at once.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "impl/log/master.h"

namespace rocksdb {  // NOLINT: RocksDB's own name
class FileLock;
}

namespace reclaimsim::log {

enum class Service {
  cleaner,    // on-disk cleaning
  compactor,  // in-memory cleaning
  marker,     // sends queued liveness bits, and cleans the tombstone log
  repair,     // replaces replicas on backups that are down
  sweeper,    // removes replicas that are stale or of no current segment
};

struct Object {
  std::string value;
  Version version = {};  // higher than that of every earlier write
};

class Cluster {
 public:
  // Creates a cluster in `directory`, or recovers the one that is there. TryAgain means that it
  // needs a backup which is down.
  static Status open(const Options& options, const std::string& directory,
                     const Environment& environment, std::unique_ptr<Cluster>* cluster);

  // The same running cluster, on an environment that holds a copy of its files.
  Cluster(const Cluster& other, const Environment& environment);
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster();

  Status get(const Key& key, Object* object) const;
  Status put(const Key& key, std::string_view value, Version* version = nullptr);
  Status erase(const Key& key);

  // Closes the head early, which lets it be cleaned.
  Status roll();

  // One step of background work. Of the pieces of work on offer it takes the best, or the `pick`th
  // best, counting round.
  Status step(Service service, bool* worked, std::size_t pick = 0);

  [[nodiscard]] bool halted() const { return !master_.status.ok(); }
  [[nodiscard]] const Master& master() const { return master_; }

 private:
  explicit Cluster(Master master) : master_(std::move(master)) {}
  [[nodiscard]] Status writable() const;

  Master master_;
  rocksdb::FileLock* lock_ = nullptr;
};

}  // namespace reclaimsim::log
