// Wrong behaviours that can be switched on, to prove that the harness finds them. Each is read at
// one site.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace reclaimsim::om::impl {

enum class Bug : std::uint8_t {
  none,
  stale_snapshot_array,
  purge_skips_chain_check,
  batch_delete_stale_index,
  missing_interval_reclaimed,
  min_inferred_from_update_id,
  rename_restamps_min,
  legacy_snapshot_ignored,
  rename_check_misses_cache,
  deep_clean_without_gc_lock,
  drain_drops_live_renames,
  gc_skips_undrained_snapshot,
  checkpoint_inside_shared_batch,
  purge_inside_shared_batch,
  global_link_from_bucket_link,
  failed_free_still_trims_row,
  open_clones_object_id,
  overwrite_inherits_min,
  rewrite_only_purge_rejected,
  chain_checked_by_id_only,
  hsync_restamps_min,
  fallback_tests_equality,
  hsync_open_key_empty_interval,
  continuation_fills_missing_min,
  directory_delete_late_max,
  part_key_little_endian,
  chain_check_result_ignored,
  dir_purge_edits_snapshot,
  complete_queues_live_key,
  complete_forgets_old_key,
  part_spare_blocks_leak,
  close_frees_hsynced_blocks,
  deleted_hsync_key_returns,
  compaction_omits_tombstones,
  old_copy_deleted_before_commit,
  compaction_without_gc_lock,
  defrag_ingests_raw_delta,
  deep_clean_skips_renames,
  purge_leaves_successor_unmarked,
  compaction_copies_unchanged_rows,
  backups_outlive_snapshots,
  evicted_snapshot_stays_open,
  deleted_snapshot_forces_fallback,
  drain_drops_intervals,
  interval_ends_one_early,
  listing_misses_cache,
  purge_needs_checkpoint,
  purge_ignores_size_limit,
  cut_move_drops_the_rest,
  partial_lineage_trusted,
  tombstone_only_sst_skipped,
  quota_ignores_pending_keys,
  quota_counts_purged_keys,
  bucket_held_by_purged_snapshot,
  etag_covers_omitted_parts,
  page_repeats_common_prefix,
  recovery_leaves_writer_in,
};

struct BugInfo {
  Bug bug;
  std::string_view name;
  std::string_view summary;
  std::string_view origin;
};

std::span<const BugInfo> planted_bugs();

}  // namespace reclaimsim::om::impl
