// Watches the implementation: counts its probes, checks each free, and has the rest narrated.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/log/explain/reporter.h"
#include "properties/log/own/narrator.h"
#include "properties/log/own/no_referenced_reclaim.h"
#include "reclaimsim/disk.h"

namespace reclaimsim::log {

// By a kill or a power loss, after which code that runs on is not really running.
bool is_killed(const Disk& disk);

class Witness final : public Observer {
 public:
  Witness(Reporter& reporter, const model::Store& store, const Disk& disk);
  Witness(const Witness&) = delete;
  Witness& operator=(const Witness&) = delete;

  // Takes over what the witness of the target that was cloned knows.
  void inherit(const Witness& other);

  void probe(Probe probe) override;
  void saw(const Happening& happening) override;

  // All that happens between these two is the service's doing. The second returns the keys whose
  // objects it may have moved.
  void begin_step(target::Service service) { acting_ = service; }
  std::vector<model::Key> end_step(const Master& master);

  // Each recovery writes a new log, so the old one's segments no longer count.
  void begin_recovery();

  // Adds to the account of the event, and to every story.
  void announce(const std::string& clause);

  [[nodiscard]] const Ledger& ledger() const { return ledger_; }

 private:
  Reporter& reporter_;
  const model::Store& store_;
  const Disk& disk_;
  Ledger ledger_;
  Narrator narrator_;
  std::optional<target::Service> acting_;
  std::vector<SegmentId> compacted_;
  std::vector<model::Key> relocated_;
};

}  // namespace reclaimsim::log
