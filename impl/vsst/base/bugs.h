// The planted bugs. Each is off by default and is read at one site.
#pragma once

#include <array>
#include <string_view>

namespace reclaimsim::vsst {

enum class Bug {
  none,
  orphan_scan_ignores_backing,
  iterator_escapes_bounds,
  backing_announced_twice,
  remnant_seqnums_zero,
  compaction_spans_excise,
  snapshot_born_during_excise,
  snapshot_pins_at_birth,
  remnant_keeps_parent_size,
  virtual_tables_not_scored,
};

struct BugDescription {
  Bug bug;
  std::string_view name;
  std::string_view summary;
  std::string_view origin;
};

inline constexpr std::array<BugDescription, 9> kBugs = {{
    {Bug::orphan_scan_ignores_backing, "orphan-scan-ignores-backing",
     "the scan at open deletes a file that only virtual tables use",
     "Pebble's virtual sstables RFC, on deletion"},
    {Bug::iterator_escapes_bounds, "iterator-escapes-bounds",
     "a seek surfaces keys outside a virtual table's bounds",
     "Pebble's virtual sstables RFC, on reading"},
    {Bug::backing_announced_twice, "backing-announced-twice",
     "cutting a virtual table records its backing again, so replay counts the file twice",
     "Pebble 699fc0e84"},
    {Bug::remnant_seqnums_zero, "remnant-seqnums-zero",
     "what remains of a cut table gets sequence bounds of zero", "Pebble a0706e59b"},
    {Bug::compaction_spans_excise, "compaction-spans-excise",
     "an excise spares a compaction whose inputs only straddle its span",
     "Pebble 295c00998, bdf0f620f"},
    {Bug::snapshot_born_during_excise, "snapshot-born-during-excise",
     "an excise protects only the snapshots that existed when it was prepared", "Pebble 6c52edf56"},
    {Bug::snapshot_pins_at_birth, "snapshot-pins-at-birth",
     "a snapshot holds the files of its moment, though no excise threatens it",
     "Pebble's virtual sstables RFC, on zombies"},
    {Bug::remnant_keeps_parent_size, "remnant-keeps-parent-size",
     "what remains of a cut table keeps its size, so a mostly dead file is never rewritten",
     "Pebble's virtual sstables RFC, on space amplification"},
    {Bug::virtual_tables_not_scored, "virtual-tables-not-scored",
     "virtual tables do not count towards a level's being due for compaction",
     "Pebble's virtual sstables RFC, on compactions"},
}};

}  // namespace reclaimsim::vsst
