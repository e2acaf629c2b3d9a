// Which moves a run makes, and how often.
//
// Each run takes up only some topics beside the basic moves, because a bug that needs three rare
// things to meet is not found where twenty others keep coming between them. Weights are drawn anew
// every so often, which makes bursts of one move and droughts of another.
#pragma once

#include <bitset>
#include <vector>

#include "properties/om/search/moves.h"

namespace reclaimsim::om {

enum class Topic : std::uint8_t {
  basics,
  renames,
  metadata,
  directories,
  writers,
  uploads,
  expiry,
  buckets,
  legacy,
  readers,
  diffs,
  disk_faults,
  block_faults,
  backups,
  count,
};

// What the default generator does next. From `stall` on, each takes several events.
enum class Pattern : std::uint8_t {
  move,
  step,
  stall,
  pass,
  transient_snapshot,
  rolling_downgrade,
  recreated_bucket,
  restore,
  settle,
  drain,
};

// The services that are left waiting, and for how many more events.
using Stalls = boost::container::flat_map<Service, std::uint64_t>;

class Mix {
 public:
  // `on_files` takes up, whatever else is drawn, the topics that need a disk.
  Mix(const Rig& rig, Choices& swarm, bool on_files);

  [[nodiscard]] bool has(Topic topic) const { return topics_[ordinal(topic)]; }
  void draw_weights(Choices& choices);

  Pattern pattern(Choices& choices) const;
  Event move(Moves& moves, Choices& choices) const;
  // One that could do something, now or after a flush; none if all such are stalled.
  std::optional<Service> service(Choices& choices, const Stalls& stalls) const;

 private:
  [[nodiscard]] bool may_have_work(Service service) const;

  const Rig& rig_;
  std::bitset<ordinal(Topic::count)> topics_;
  std::vector<std::uint32_t> move_weights_;
  std::vector<std::uint32_t> pattern_weights_;
  std::vector<std::uint32_t> service_weights_;
};

}  // namespace reclaimsim::om
