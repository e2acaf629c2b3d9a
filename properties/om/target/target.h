// What the model is run against: our own server in this process, or a system behind an adapter.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "properties/om/target/abilities.h"
#include "properties/om/target/request.h"
#include "reclaimsim/hasher.h"

namespace reclaimsim::om {

// Where the services stand. These steer the generator, and no verdict rests on them.
class Hints {
 public:
  virtual ~Hints() = default;

  [[nodiscard]] virtual bool is_midway(Service service) const = 0;
  // The step after which a pass of key reclamation waits; empty if none does.
  [[nodiscard]] virtual std::string_view waits_after(Service service) const = 0;
  // False only if a step would surely be idle, even after a flush.
  [[nodiscard]] virtual bool may_have_work(Service service) const = 0;
  // Snapshots that are deleted, and still kept.
  [[nodiscard]] virtual std::size_t unpurged() const = 0;

  [[nodiscard]] virtual bool may_have_unflushed() const { return true; }
  [[nodiscard]] virtual bool awaits_deep_clean() const {
    return may_have_work(Service::deep_clean);
  }
  // Whether reclamation has decided something that it has not yet carried out.
  [[nodiscard]] virtual bool holds_decisions() const { return is_midway(Service::key_gc); }
  // Whether level 0 has grown as far as RocksDB would let it.
  [[nodiscard]] virtual bool needs_rocksdb_compaction() const { return false; }

  struct SnapshotName {
    std::string bucket;
    std::string name;
  };
  // The active snapshots that a service is working on and that come before it, if known. Before
  // the active store comes the newest of `bucket`.
  struct Vicinity {
    std::optional<SnapshotName> itself = {};
    std::optional<SnapshotName> previous = {};
  };
  [[nodiscard]] virtual std::optional<Vicinity> vicinity(Service /*service*/,
                                                         std::string_view /*bucket*/) const {
    return std::nullopt;
  }
};

// The model's writers, by the target's handles.
using WriterIds = boost::container::flat_map<std::string, model::WriterId>;

class Target : public Hints {
 public:
  [[nodiscard]] virtual const Abilities& abilities() const = 0;
  virtual Answer call(const Request& request) = 0;

  // The checks that no answer can show, for a target whose insides are in reach.
  enum class Moment : std::uint8_t { stepped, chain_changed, recovered, settled };
  virtual std::optional<Failure> inspect(Moment /*moment*/, const model::Store& /*model*/,
                                         const WriterIds& /*writers*/) {
    return std::nullopt;
  }

  // As those of World.
  [[nodiscard]] virtual std::unique_ptr<Target> clone(Recorder& /*recorder*/) const {
    return nullptr;
  }
  virtual bool fingerprint(Hasher& /*hasher*/) const { return false; }
  [[nodiscard]] virtual const Disk* disk() const { return nullptr; }
};

}  // namespace reclaimsim::om
