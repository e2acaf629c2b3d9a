// What surrounds the metadata server and outlives its crashes: the log that consensus keeps, the
// service that holds blocks, and a clock.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "impl/om/base/requests.h"

namespace reclaimsim::om::impl {

// With all that the leader decided before it logged the request, so that replay decides nothing.
struct LogEntry {
  TxIndex index = {};
  Request request;
  Milliseconds time = {};
  bool old_server = false;
};

// The blocks of one dead version.
struct BlockGroup {
  std::vector<BlockId> blocks;
  std::string grounds = {};  // why they may go; filled only while narrating
};

struct Staged;

// Hears what the server does, so that it can be told later how something came to be damaged.
class Narrator {
 public:
  virtual ~Narrator() = default;

  // A line to show at once.
  virtual void note(std::string line) = 0;
  virtual void applied(const std::shared_ptr<const Staged>& transaction, Status status) = 0;
  // `what` is a predicate, such as "kept it". In one on a snapshot, its name will follow.
  virtual void remark_on_snapshot(SnapshotId snapshot, std::string what) = 0;
  virtual void remark_on_blocks(const std::vector<BlockId>& blocks, std::string what) = 0;
  virtual void remark_on_removal(const std::string& path) = 0;
};

class Environment {
 public:
  virtual ~Environment() = default;

  // Gives the entry an index above every earlier one, and makes it durable.
  virtual std::shared_ptr<const LogEntry> append(LogEntry entry) = 0;
  [[nodiscard]] virtual std::vector<std::shared_ptr<const LogEntry>> entries_after(
      TxIndex index) const = 0;

  // Irreversible, and harmless to repeat. For each group, whether it is known to be gone.
  virtual std::vector<bool> free_blocks(const std::vector<BlockGroup>& groups) = 0;

  [[nodiscard]] virtual Milliseconds now() const = 0;

  // Told of each rare situation, by one of the names in probes.h.
  virtual void probe(std::string_view /*name*/) {}
  // Called around the cutting of a snapshot's checkpoint.
  virtual void begin_checkpoint() {}
  virtual void end_checkpoint() {}
  // Null unless a person will read about this run.
  [[nodiscard]] virtual Narrator* narrator() const { return nullptr; }
};

}  // namespace reclaimsim::om::impl
