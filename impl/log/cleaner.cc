#include "impl/log/cleaner.h"

#include <algorithm>

#include "impl/log/head.h"
#include "impl/log/replication.h"
#include "impl/log/retention.h"

namespace reclaimsim::log {
namespace {

std::size_t disk_gain(const Master& master, const Segment& segment) {
  return segment.written_bytes - retained_bytes(master, segment);
}

bool choose_victims(Master& master, std::size_t pick) {
  Ranking& ranked = master.disk_ranking;
  update_ranking(master, ranked, disk_gain);
  const std::size_t count = std::min(ranked.size(), master.options.cleaner_segments);
  for (std::size_t turn = 0; turn < count; ++turn) {
    const SegmentId id = ranked.at(pick + turn);
    master.segments.at(id).state = Segment::State::victim;
    master.rank_again(id);
    master.cleaning.victims.push_back(id);
  }
  if (count > 0) master.cleaning.phase = Cleaning::Phase::relocate;
  return count > 0;
}

void relocate_entry(Master& master, const Entry& entry, Location from) {
  const std::optional<Entry> kept = retained_part(master, entry, from);
  if (!kept) return;
  Cleaning& cleaning = master.cleaning;
  const Location to = master.add_to_side(cleaning.survivors, *kept);
  if (to.offset == 0 && cleaning.survivors.size() > 1) master.probe(Probe::second_survivor);
  if (kept->has_object()) {
    master.index.at(kept->full_key()) = to;
    cleaning.moved_from.emplace(kept->full_key(), from);
  }
  master.tell({.kind = Happening::Kind::relocated,
               .segment = to.segment,
               .entry = &*kept,
               .offset = to.offset});
}

void relocate_some(Master& master) {
  Cleaning& cleaning = master.cleaning;
  std::size_t budget = master.options.cleaner_entries;
  for (; cleaning.victim_index < cleaning.victims.size(); ++cleaning.victim_index) {
    const Segment& victim = master.segments.at(cleaning.victims[cleaning.victim_index]);
    for (; cleaning.offset < victim.content.bytes.size(); --budget) {
      if (budget == 0) return;
      const Entry entry = victim.entry_at(cleaning.offset);
      relocate_entry(master, entry, {victim.id, cleaning.offset});
      cleaning.offset += entry.size();
    }
    cleaning.offset = 0;
  }
  cleaning.phase =
      cleaning.survivors.empty() ? Cleaning::Phase::commit : Cleaning::Phase::replicate;
}

void replicate_one_survivor(Master& master) {
  for (const SegmentId id : master.cleaning.survivors) {
    Segment& survivor = master.segments.at(id);
    if (!survivor.holders.empty()) continue;
    replicate(master, survivor);
    if (id == master.cleaning.survivors.back()) master.cleaning.phase = Cleaning::Phase::commit;
    return;
  }
}

// A backup that is down keeps its replica until it is swept.
void free_victims(Master& master) {
  for (const auto& [backup, id] : master.cleaning.to_free) free_replica(master, backup, id);
  master.cleaning = {};
}

}  // namespace

bool step_cleaner(Master& master, std::size_t pick) {
  switch (master.cleaning.phase) {
    case Cleaning::Phase::choose:
      return choose_victims(master, pick);
    case Cleaning::Phase::relocate:
      relocate_some(master);
      break;
    case Cleaning::Phase::replicate:
      replicate_one_survivor(master);
      break;
    case Cleaning::Phase::commit:
      roll_head(master);
      break;
    case Cleaning::Phase::free:
      free_victims(master);
      break;
  }
  return true;
}

}  // namespace reclaimsim::log
