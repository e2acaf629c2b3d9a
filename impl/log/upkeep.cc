#include "impl/log/upkeep.h"

#include <algorithm>

#include "impl/log/head.h"
#include "impl/log/replication.h"

namespace reclaimsim::log {

bool repair_one_segment(Master& master, std::size_t pick) {
  const auto down = [&](BackupId backup) { return !master.reachable(backup); };
  std::vector<Segment*> weakened;
  for (auto& [id, segment] : master.segments) {
    if (id == master.head && master.options.bug == Bug::repair_skips_the_head) continue;
    if (std::any_of(segment.holders.begin(), segment.holders.end(), down)) {
      weakened.push_back(&segment);
    }
  }
  if (weakened.empty()) return false;
  Segment& segment = *weakened[pick % weakened.size()];
  std::erase_if(segment.holders, down);
  replace_lost_holders(master, segment);
  if (segment.state == Segment::State::tombstones) demand_version(master, segment.id);
  return true;
}

bool sweep_one_backup(Master& master, std::size_t pick) {
  for (std::size_t turn = 0; turn < master.options.backups; ++turn) {
    const auto id = static_cast<BackupId>((pick + turn) % master.options.backups);
    const auto backup = master.reach(id);
    std::set<SegmentId> strays;
    if (!backup || !master.check(backup->list(&strays))) continue;
    std::erase_if(strays, [&](SegmentId segment) {
      const auto found = master.segments.find(segment);
      return found != master.segments.end() && found->second.held_by(id);
    });
    for (const SegmentId stray : strays) {
      if (master.segments.contains(stray)) master.probe(Probe::stray_replica_removed);
      free_replica(master, id, stray);
    }
    if (!strays.empty()) return true;
  }
  return false;
}

}  // namespace reclaimsim::log
