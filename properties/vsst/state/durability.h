// What a crash may leave: all that was synced, some prefix of the later writes, and every
// ingestion. The states are built only when a crash asks for them, since each is a whole copy.
#pragma once

#include <span>
#include <vector>

#include "model/vsst/store.h"
#include "reclaimsim/prefixes.h"

namespace reclaimsim::vsst {

class Durability {
 public:
  enum class Kind {
    buffered,        // a write that any crash may lose; also one that was interrupted
    written,         // one that only a power loss may
    ingested,        // durable, and it syncs nothing else
    maybe_ingested,  // interrupted
  };

  void add(model::Change change, Kind kind);
  void sync();
  void reset(model::Contents contents);
  // After a recovery that may have synced nothing: a power loss may yet go back to any of these.
  void reset_unsynced(std::span<const model::Contents> states);

  // The changes since the last sync.
  [[nodiscard]] std::size_t unsynced() const { return pending_.size(); }
  [[nodiscard]] Prefixes<model::Contents> prefixes() const;

 private:
  struct Pending {
    model::Change change;
    Kind kind;
  };

  model::Contents synced_;
  std::vector<Pending> pending_;
};

}  // namespace reclaimsim::vsst
