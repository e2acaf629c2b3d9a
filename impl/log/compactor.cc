#include "impl/log/compactor.h"

#include <algorithm>
#include <utility>

#include "impl/log/retention.h"

namespace reclaimsim::log {
namespace {

bool needs_bit_fields(const Master& master) { return uses_bits(master.options.scheme); }

std::size_t memory_gain(const Master& master, const Segment& segment) {
  const std::size_t after = retained_bytes(master, segment) +
                            (needs_bit_fields(master) ? segment.live_objects * kBitFieldBytes : 0);
  return segment.content.bytes.size() - std::min(after, segment.content.bytes.size());
}

}  // namespace

bool compact_one_segment(Master& master, std::size_t pick) {
  Ranking& ranked = master.memory_ranking;
  update_ranking(master, ranked, memory_gain);
  if (ranked.size() == 0) return false;
  Segment& segment = master.segments.at(ranked.at(pick));
  master.rank_again(segment.id);
  master.tell({.kind = Happening::Kind::compacted, .segment = segment.id});

  Segment compact{
      .id = segment.id,
      .state = segment.state,
      .content = {.dead = segment.content.dead, .version = segment.content.version, .closed = true},
      .holders = segment.holders,
      .written_bytes = segment.written_bytes};
  for (const auto& [entry, offset] : decode_entries(segment.content.bytes)) {
    std::optional<Entry> kept = retained_part(master, entry, {segment.id, offset});
    if (!kept) continue;
    if (kept->has_object() && needs_bit_fields(master)) kept->bit = bit_of(entry, offset);
    const std::size_t new_offset = compact.add(*kept);
    if (kept->has_object()) master.index.at(kept->full_key()).offset = new_offset;
  }
  segment = std::move(compact);
  return true;
}

}  // namespace reclaimsim::log
