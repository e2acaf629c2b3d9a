// What the implementation did, as facts, and which of them explains the damage to an object. A
// cause is worked out only after a property has failed, and never decides whether one does.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "impl/log/observer.h"
#include "properties/log/explain/history.h"
#include "properties/log/own/no_referenced_reclaim.h"

namespace reclaimsim::log {

struct Fact {
  Happening what;  // without its entry, of which the rest is here
  EventNumber event = {};
  std::optional<target::Service> service = {};
  Version object = {};
  Version bit_owner = {};  // as the backups see it
  // Of a tombstone:
  Version dead = {};
  SegmentId referent = {};
  bool referent_in_log = false;
  bool conjoined = false;
  std::optional<std::pair<std::uint64_t, std::uint64_t>> table_and_hash = {};

  [[nodiscard]] std::string actor() const;
};

class Evidence {
 public:
  const Fact& add(const Happening& happening, EventNumber event,
                  std::optional<target::Service> service, const Ledger& ledger);
  void begin_recovery() { recovery_start_ = facts_.size(); }

  [[nodiscard]] std::string name_of(Version version) const;
  // Empty if the facts show none.
  [[nodiscard]] std::string cause_of(Version damaged, const History& history) const;

 private:
  using Test = std::function<bool(const Fact&)>;
  // These return null if there is none.
  [[nodiscard]] const Fact* last(Happening::Kind kind, const Test& test) const;
  [[nodiscard]] const Fact* in_recovery(Happening::Kind kind, const Test& test) const;
  [[nodiscard]] const Fact* update_missed_by(const Fact& replica) const;
  [[nodiscard]] bool retired(SegmentId segment) const;
  // Whether the tombstone was appended to the segment of this replica.
  [[nodiscard]] bool held_tombstone(const Fact& replica, Version dead) const;

  [[nodiscard]] std::string wrong_bit(Version damaged, const History& history) const;
  [[nodiscard]] std::string misrouted_tombstone(Version damaged, const History& history) const;
  [[nodiscard]] std::string dropped_tombstone(Version damaged, const History& history) const;
  [[nodiscard]] std::string unmarked_copy(Version damaged, const History& history) const;
  [[nodiscard]] std::string unsent_mark(Version damaged, const History& history) const;
  [[nodiscard]] std::string forgotten_demand(Version damaged, const History& history) const;
  [[nodiscard]] std::string unread_tombstone(Version damaged, const History& history) const;
  [[nodiscard]] std::string stale_replica(Version damaged, const History& history) const;

  std::vector<Fact> facts_;
  std::size_t recovery_start_ = 0;
  std::map<Version, model::Key> keys_;  // a hashed tombstone does not say
};

}  // namespace reclaimsim::log
