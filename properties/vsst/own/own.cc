#include "properties/vsst/own/own.h"

#include "impl/vsst/base/bugs.h"
#include "properties/vsst/own/own_target.h"
#include "properties/vsst/search/settings.h"
#include "properties/vsst/world/world.h"
#include "reclaimsim/kit/settings.h"

namespace reclaimsim::vsst {
namespace {

constexpr std::string_view kOwnProbes[] = {
    // Ingestion and excise.
    "ingest-split-table", "ingest-stopped-above-data", "ingest-avoided-compaction-output",
    "ingest-flushed-memtable", "split-refused-small-file", "split-refused-too-often-cut",
    "excise-dropped-whole-table", "excise-cut-level0-table", "virtual-table-cut-again",
    "snapshot-taken-during-excise", "remnant-left-loose", "checkpoint-has-virtual-table",
    // Reads.
    "read-stopped-at-lower-bound", "read-stopped-at-upper-bound", "range-delete-cut-by-bounds",
    "table-skipped-by-sequence", "iterator-turned", "iterator-turned-at-end", "reader-evicted",
    // Compaction.
    "compaction-cancelled-input-cut", "compaction-cancelled-straddling-excise",
    "compaction-output-discarded", "mostly-dead-file-preferred", "mostly-dead-file-rewritten",
    "virtual-table-moved", "version-kept-for-snapshot", "delete-dropped", "range-delete-dropped",
    // Reclamation.
    "zombie-outlived-settle", "emptied-store-compacted",
    // Recovery.
    "open-found-virtual-table", "open-deleted-orphan", "log-replayed", "torn-record-dropped",
    "record-with-hole-dropped", "manifest-full", "read-after-disk-error"};

std::string why_own_store_cannot(const Event& event) {
  constexpr std::uint64_t kLeastSectorBytes = 16;
  if (event.number("sector", 0) % kLeastSectorBytes == 0) return "";
  return "our store needs sectors that are multiples of 16 bytes";
}

}  // namespace

void put_on_own_store(Subject& subject) {
  subject.probes.insert(subject.probes.begin(), std::begin(kOwnProbes), std::end(kOwnProbes));
  for (const BugDescription& bug : kBugs) {
    subject.bugs.push_back(
        {std::string(bug.name), std::string(bug.summary), std::string(bug.origin)});
  }
  subject.open = [](const Setup& setup, Recorder& recorder) {
    return open_world(setup, recorder, open_own_target(setup, recorder));
  };
  subject.cannot = why_own_store_cannot;
  Values obeyed;
  for (const SettingSpec& spec : subject.settings) {
    if (!is_adapter_setting(spec.field.name)) obeyed[spec.field.name] = kit::kAnyValue;
  }
  kit::narrow_settings(subject, "our own store, unlike an adapter's,", obeyed);
}

}  // namespace reclaimsim::vsst
