#include "impl/om/base/bugs.h"

#include <array>

namespace reclaimsim::om::impl {
namespace {

constexpr std::string_view kHole = "suspected hole in the interval design";
constexpr std::string_view kIntervalRule = "breaks a rule of HDDS-15125";
constexpr std::string_view kCompactionRule = "breaks a rule of HDDS-13003";

constexpr auto kBugs = std::to_array<BugInfo>({
    {Bug::stale_snapshot_array, "stale-snapshot-array",
     "snapshot indexes are listed before the chain is captured", kHole},
    {Bug::purge_skips_chain_check, "purge-skips-chain-check",
     "a key purge applies though a snapshot was created after its filter", kIntervalRule},
    {Bug::batch_delete_stale_index, "batch-delete-stale-index",
     "a multi-key delete ends each interval at the key's last update", kHole},
    {Bug::missing_interval_reclaimed, "missing-interval-reclaimed",
     "a version without an interval is reclaimed unexamined", kIntervalRule},
    {Bug::min_inferred_from_update_id, "min-inferred-from-update-id",
     "a legacy key's interval starts at its last update", kIntervalRule},
    {Bug::rename_restamps_min, "rename-restamps-min",
     "a metadata-only change moves the start of the interval", kIntervalRule},
    {Bug::legacy_snapshot_ignored, "legacy-snapshot-ignored",
     "a snapshot without a create index protects nothing", kIntervalRule},
    {Bug::rename_check_misses_cache, "rename-check-misses-cache",
     "a second rename overlooks the unflushed record of the first", kHole},
    {Bug::deep_clean_without_gc_lock, "deep-clean-without-gc-lock",
     "deep clean runs while its predecessor is purged", kHole},
    {Bug::drain_drops_live_renames, "drain-drops-live-renames",
     "a deleted snapshot passes on only the renames of dead objects", "HDDS-11408"},
    {Bug::gc_skips_undrained_snapshot, "gc-skips-undrained-snapshot",
     "the fallback looks past a deleted snapshot that still holds rows", "HDDS-11411"},
    {Bug::checkpoint_inside_shared_batch, "checkpoint-inside-shared-batch",
     "a checkpoint is cut before earlier transactions are committed", "HDDS-7279"},
    {Bug::purge_inside_shared_batch, "purge-inside-shared-batch",
     "a snapshot's directory goes before earlier writes to it commit", "HDDS-11453"},
    {Bug::global_link_from_bucket_link, "global-link-from-bucket-link",
     "a purge relinks the global chain with the bucket's predecessor", "HDDS-9073"},
    {Bug::failed_free_still_trims_row, "failed-free-still-trims-row",
     "a row is rewritten though freeing its other versions failed", "HDDS-13049"},
    {Bug::open_clones_object_id, "open-clones-object-id",
     "opening an existing key takes over its object id", kHole},
    {Bug::overwrite_inherits_min, "overwrite-inherits-min",
     "an overwrite keeps the old version's interval start", kHole},
    {Bug::rewrite_only_purge_rejected, "rewrite-only-purge-rejected",
     "a purge that only trims rows is refused as empty", kHole},
    {Bug::chain_checked_by_id_only, "chain-checked-by-id-only",
     "the chain check misses a snapshot that came and went", kHole},
    {Bug::hsync_restamps_min, "hsync-restamps-min",
     "each hsync and the close move the start of the interval", kHole},
    {Bug::fallback_tests_equality, "fallback-tests-equality",
     "the fallback wants equal block lists, not overlapping ones", kHole},
    {Bug::hsync_open_key_empty_interval, "hsync-open-key-empty-interval",
     "a dead hsync key's open record frees blocks that were visible", kHole},
    {Bug::continuation_fills_missing_min, "continuation-fills-missing-min",
     "an hsync invents the interval start that an old server dropped", kHole},
    {Bug::directory_delete_late_max, "directory-delete-late-max",
     "files die when their directory is expanded, not when it is deleted", kHole},
    {Bug::part_key_little_endian, "part-key-little-endian",
     "part rows are keyed by a little-endian number", "breaks a rule of HDDS-10611"},
    {Bug::chain_check_result_ignored, "chain-check-result-ignored",
     "a changed chain stops neither a free nor a directory purge", "HDDS-13799"},
    {Bug::dir_purge_edits_snapshot, "dir-purge-edits-snapshot",
     "expansion in a snapshot removes the children from that snapshot", "HDDS-11244"},
    {Bug::complete_queues_live_key, "complete-queues-live-key",
     "completion queues the new object if its name has a pending row", "HDDS-5893"},
    {Bug::complete_forgets_old_key, "complete-forgets-old-key",
     "completion over a key neither frees nor refunds it", "HDDS-5656"},
    {Bug::part_spare_blocks_leak, "part-spare-blocks-leak",
     "a part commit forgets the blocks that it did not use", "HDDS-12061"},
    {Bug::close_frees_hsynced_blocks, "close-frees-hsynced-blocks",
     "a close takes its own hsynced entry for an overwritten version", "HDDS-9146, HDDS-9164"},
    {Bug::deleted_hsync_key_returns, "deleted-hsync-key-returns",
     "the writer of a deleted hsync key can publish it again", "HDDS-9930"},
    {Bug::compaction_omits_tombstones, "compaction-omits-tombstones",
     "the delta file of a compacted snapshot holds only puts", kCompactionRule},
    {Bug::old_copy_deleted_before_commit, "old-copy-deleted-before-commit",
     "the old copy goes before the YAML names the new one", kCompactionRule},
    {Bug::compaction_without_gc_lock, "compaction-without-gc-lock",
     "pending rows change between their copy and the swap", kCompactionRule},
    {Bug::defrag_ingests_raw_delta, "defrag-ingests-raw-delta",
     "a second compaction ingests a lone candidate file as it is", "HDDS-15860"},
    {Bug::partial_lineage_trusted, "partial-lineage-trusted",
     "a diff believes a walk of pruned compaction history", "HDDS-11893"},
    {Bug::tombstone_only_sst_skipped, "tombstone-only-sst-skipped",
     "a diff drops files that hold only the bucket's deletions", "HDDS-11914"},
});

}  // namespace

std::span<const BugInfo> planted_bugs() { return kBugs; }

}  // namespace reclaimsim::om::impl
