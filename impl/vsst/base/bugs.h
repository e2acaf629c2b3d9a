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
};

struct BugDescription {
  Bug bug;
  std::string_view name;
  std::string_view summary;
  std::string_view origin;
};

inline constexpr std::array<BugDescription, 6> kBugs = {{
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
}};

}  // namespace reclaimsim::vsst
